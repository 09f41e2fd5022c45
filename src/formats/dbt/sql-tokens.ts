import { blank } from './jinja.js';

/** A word in lower case, a mark, or what stands between brackets. */
export type Token = string | Token[];

/** Any `{{ }}`. What it stands for is unknown. */
export const JINJA = '{{';
/** Any `{% %}`. */
export const TAG = '{%';
const LITERAL = "'";
/** Opens a quoted name, so that it is never taken for a keyword. */
export const QUOTED = '"';

const MAX_DEPTH = 100;
const CLOSERS: ReadonlyMap<string, string> = new Map([
  ['{{', '}}'],
  ['{%', '%}'],
  ['/*', '*/'],
  ['--', '\n'],
  ["'", "'"],
  ['"', '"'],
  ['`', '`'],
  ['$$', '$$'],
]);

/** Undefined where the brackets do not balance, as when they differ between the branches of an `if`. */
export function tokenise(source: string): Token[] | undefined {
  const text = blank(source, /\{%-?\s*(set\s+\w+\s*-?%\}|call\b|macro\b)/g, /\{%-?\s*end(set|call|macro)\s*-?%\}/g);
  const pattern = /\{[{%]|\/\*|--|\$\$|[\p{L}\p{N}_$]+|\S/gu;
  const stack: Token[][] = [[]];
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [token] = match;
    const group = stack.at(-1) as Token[];
    const closer = CLOSERS.get(token);
    if (closer) {
      const end = text.indexOf(closer, pattern.lastIndex);
      const inner = text.slice(pattern.lastIndex, end < 0 ? undefined : end);
      pattern.lastIndex = end < 0 ? text.length : end + closer.length;
      group.push(...enclosed(token, inner));
    } else if (token === '(' || token === '[') {
      const inner: Token[] = [];
      group.push(inner);
      if (stack.push(inner) > MAX_DEPTH) return undefined;
    } else if (token === ')' || token === ']') {
      if (stack.length === 1) return undefined;
      stack.pop();
    } else group.push(token.toLowerCase());
  }
  return stack.length === 1 ? stack[0] : undefined;
}

function enclosed(opener: string, inner: string): Token[] {
  if (opener === '/*' || opener === '--') return [];
  if (opener === TAG) return [TAG];
  if (opener === JINJA) return /^-?\s*config\s*\(/.test(inner) ? [] : [JINJA];
  if (opener === "'" || opener === '$$') return [LITERAL];
  return inner.includes('{{') ? [JINJA] : [QUOTED + inner.toLowerCase()];
}
