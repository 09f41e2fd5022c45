export interface DaxColumn {
  /** Undefined for a bare `[name]`, which is a measure or a column of the table at hand. */
  readonly table: string | undefined;
  readonly column: string;
}

/** Strings and comments come first, so that what is inside them is passed over. Each branch consumes what it scans. */
const TOKEN =
  /"[^"]*"?|(?:--|\/\/).*|\/\*[\s\S]*?(?:\*\/|$)|(?:'((?:[^']|''){0,200})'|([\p{L}_][\p{L}\p{N}_]*))?\[([^\]]{0,200})\]|[\p{L}\p{N}_]+/gu;

/** The columns and measures that an expression names. */
export function daxColumns(expression: string): DaxColumn[] {
  return [...expression.matchAll(TOKEN)].flatMap(([, quoted, bare, column]) =>
    column === undefined ? [] : [{ table: quoted?.replaceAll("''", "'") ?? bare, column }],
  );
}

/** Whether a row filter lets every row through. */
export function isOpenFilter(expression: string): boolean {
  const plain = expression
    .replace(TOKEN, (token) => (/^(--|\/[/*])/.test(token) ? '' : token))
    .replace(/[\s()]/g, '')
    .replace(/^=/, '');
  const isAlwaysTrue = (part: string): boolean => /^(true|1|1==?1|notfalse)$/i.test(part);
  return plain === '' || (!plain.includes('&&') && plain.split('||').some(isAlwaysTrue));
}
