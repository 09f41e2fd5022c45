/** A name in single quotes, or a bare one that runs up to `stop`. Undefined if its quote is never closed. */
export function readName(text: string, from: number, stop: string): { name: string; end: number } | undefined {
  if (text[from] !== "'") {
    const found = text.indexOf(stop, from);
    const end = found < 0 ? text.length : found;
    return { name: text.slice(from, end).trim(), end };
  }
  for (let at = text.indexOf("'", from + 1); at >= 0; at = text.indexOf("'", at + 2)) {
    if (text[at + 1] !== "'") return { name: text.slice(from + 1, at).replaceAll("''", "'"), end: at + 1 };
  }
  return undefined;
}

/** The object that a property's value names. */
export function nameIn(value: string): string {
  return readName(value, 0, '\n')?.name ?? value;
}

/** Splits `'Loan desk'.Opened`. Undefined for anything else. */
export function qualifiedNameIn(value: string): [table: string, column: string] | undefined {
  const table = readName(value, 0, '.');
  return table && value[table.end] === '.' ? [table.name, nameIn(value.slice(table.end + 1))] : undefined;
}
