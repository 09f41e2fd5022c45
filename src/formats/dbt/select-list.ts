import { JINJA, QUOTED, TAG, type Token, tokenise } from './sql-tokens.js';

/** The columns that a query gives. */
export interface Output {
  readonly names: ReadonlySet<string>;
  /** It may give others too: through a `*` on a table, a macro, or SQL that is not understood. */
  readonly isOpen: boolean;
}

type Scope = ReadonlyMap<string, Output>;

const OPEN: Output = { names: new Set(), isOpen: true };
const CLAUSES = new Set([
  'where',
  'group',
  'having',
  'qualify',
  'order',
  'limit',
  'window',
  'union',
  'except',
  'intersect',
  'minus',
]);
const RESHAPING = new Set(['pivot', 'unpivot', 'lateral', 'unnest', 'apply']);

/**
 * Follows the final select list back through CTEs and subqueries. No SQL parser would do:
 * the text is Jinja, in any of a dozen dialects. Whatever is not plain makes the answer open, never wrong.
 */
export function outputOf(sql: string): Output {
  const tokens = tokenise(sql);
  return tokens ? query(tokens, new Map()) : OPEN;
}

function nameOf(token: Token | undefined): string | undefined {
  if (typeof token !== 'string') return undefined;
  return token.startsWith(QUOTED) ? token.slice(1) : /^[\p{L}_]/u.test(token) ? token : undefined;
}

function query(tokens: readonly Token[], outer: Scope): Output {
  const start = tokens.indexOf('select');
  if (start < 0) return tokens.length === 1 && Array.isArray(tokens[0]) ? query(tokens[0], outer) : OPEN;
  let scope = outer;
  for (const [index, body] of tokens.slice(0, start).entries()) {
    const as = tokens[index - 1] === 'materialized' ? index - 2 : index - 1;
    if (!Array.isArray(body) || tokens[as] !== 'as') continue;
    const listed = tokens[as - 1];
    const name = nameOf(Array.isArray(listed) ? tokens[as - 2] : listed);
    if (scope === outer) scope = new Map(outer);
    if (name)
      (scope as Map<string, Output>).set(
        name,
        Array.isArray(listed) ? selectList(listed, [], scope) : query(body, scope),
      );
  }
  const rest = tokens.slice(start + 1);
  const from = rest.findIndex((token, index) => token === 'from' && rest[index - 1] !== 'distinct');
  const tail = from < 0 ? [] : rest.slice(from + 1);
  const end = tail.findIndex((token) => CLAUSES.has(token as string));
  const output = selectList(from < 0 ? rest : rest.slice(0, from), end < 0 ? tail : tail.slice(0, end), scope);
  // A second select that no set operator joins on is the other branch of an `if`.
  const branches =
    rest.some((token, index) => token === 'select' && rest[index - 1] === TAG) && tokens.slice(0, start).includes(TAG);
  return branches ? { ...output, isOpen: true } : output;
}

function split(tokens: readonly Token[], separators: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (separators.includes(token)) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts.filter(({ length }) => length > 0);
}

function selectList(list: readonly Token[], from: readonly Token[], scope: Scope): Output {
  const names = new Set<string>();
  let isOpen = false;
  let sources: ReturnType<typeof sourcesOf> | undefined;
  for (const item of split(list, [',', TAG])) {
    const star = item.findIndex(
      (token, index) =>
        token === '*' &&
        (index === 0 || ['.', 'distinct', 'all'].includes(item[index - 1] as string) || index === item.length - 1),
    );
    if (star < 0) {
      const name = nameOf(item.at(-1));
      if (name) names.add(name);
      // A name that Jinja builds, in whole or in part, or one that the database makes up.
      isOpen ||= !name || item.at(-2) === JINJA;
      continue;
    }
    const modifier = item[star + 1];
    const dropped = new Set(
      modifier === 'except' || modifier === 'exclude' ? [item[star + 2] ?? []].flat().map(nameOf) : [],
    );
    const table = item[star - 1] === '.' ? nameOf(item[star - 2]) : undefined;
    sources ??= sourcesOf(from, scope);
    const chosen = sources.filter(({ words }) => table === undefined || words.includes(table));
    isOpen ||= chosen.length === 0 || item.includes('rename') || from.some((token) => RESHAPING.has(token as string));
    for (const { output } of chosen) {
      isOpen ||= output.isOpen;
      for (const name of output.names) if (!dropped.has(name)) names.add(name);
    }
  }
  return { names, isOpen };
}

/** Each table of a FROM clause, with the words that may name it. */
function sourcesOf(from: readonly Token[], scope: Scope): { words: (string | undefined)[]; output: Output }[] {
  return split(from, [',', 'join']).map((part) => {
    const [first, second] = part;
    const isQualified = second === '.' || Array.isArray(second);
    const known = Array.isArray(first) ? query(first, scope) : isQualified ? undefined : scope.get(nameOf(first) ?? '');
    // An alias with its own list of columns renames them.
    const renames =
      part.slice(2, 4).some(Array.isArray) && !part.slice(1, 4).some((token) => token === 'on' || token === 'using');
    return { words: part.slice(0, second === 'as' ? 3 : 2).map(nameOf), output: renames ? OPEN : (known ?? OPEN) };
  });
}
