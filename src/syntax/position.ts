/** Offsets into a file's decoded text. The end is exclusive. */
export type Span = readonly [start: number, end: number];

/** Lines and columns start at 1. `endColumn` is the last character's column. */
export interface Position {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** Turns offsets into lines and columns. */
export class LineIndex {
  private readonly starts: number[] = [0];

  constructor(private readonly text: string) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.starts.push(at + 1);
  }

  /** A span that runs over several lines is cut to its first, which is where a reader should look. */
  position([start, end]: Span): Position {
    const line = this.lineAt(start);
    const lineStart = this.starts[line - 1] ?? 0;
    const column = start - lineStart + 1;
    const endColumn = Math.max(column, Math.min(end, this.endOf(line)) - lineStart);
    return { line, column, endLine: line, endColumn };
  }

  line(line: number): string {
    return this.text.slice(this.starts[line - 1], this.endOf(line));
  }

  private endOf(line: number): number {
    const next = this.starts[line];
    if (next === undefined) return this.text.length;
    return this.text[next - 2] === '\r' ? next - 2 : next - 1;
  }

  private lineAt(offset: number): number {
    let low = 0;
    let high = this.starts.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }
}
