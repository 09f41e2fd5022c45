/** Strings and quoted names come first, so that what looks like a comment inside one is kept. */
const PIECE = /"[^"]*"?|'[^']*'?|\[[^\]]*\]?|(\/\/.*|--.*|\/\*[\s\S]*?(?:\*\/|$)|\s+)/g;
const ALWAYS = /^(true|1|1==?1|notfalse|true==?true)$/;

/** DAX in lower case, without comments or white space. */
export function plainDax(dax: string): string {
  return dax.replace(PIECE, (piece, skipped) => (skipped ? '' : piece)).toLowerCase();
}

/** Whether a row filter is empty or plainly true: `TRUE()`, `1 = 1`, or `... || TRUE()`. */
export function letsEverythingThrough(dax: string): boolean {
  const plain = plainDax(dax).replace(PIECE, '?');
  return plain === '' || alternatives(plain).some((term) => ALWAYS.test(term.replace(/[()]/g, '')));
}

/** Splits at each `||` outside brackets. */
function alternatives(dax: string): string[] {
  const terms: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: mark, index } of dax.matchAll(/[()]|\|\|/g)) {
    if (mark !== '||') depth += mark === '(' ? 1 : -1;
    else if (depth === 0) {
      terms.push(dax.slice(start, index));
      start = index + mark.length;
    }
  }
  return [...terms, dax.slice(start)];
}
