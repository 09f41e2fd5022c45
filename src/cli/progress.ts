import type { Progress } from '../progress.js';

export interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export interface Status {
  readonly progress: Progress;
  /** Prints a line above the bar. */
  say(line: string): void;
}

const WIDTH = 24;
const ERASE_LINE = '\r\u001b[K';

/** Shows a bar while `work` runs, and leaves no trace of it. A pipe or a log gets no bar. */
export async function withProgress<T>(
  unit: string,
  work: (status: Status) => Promise<T>,
  screen: Screen = process.stderr,
): Promise<T> {
  const erase = screen.isTTY && process.env.TERM !== 'dumb' ? ERASE_LINE : '';
  let bar = '';
  const progress: Progress = (done, total, next) => {
    if (!erase) return;
    const filled = total > 0 ? Math.floor((WIDTH * done) / total) : WIDTH;
    const line = `[${'#'.repeat(filled).padEnd(WIDTH, '-')}] ${done}/${total} ${unit}${next ? `, ${next}` : ''}`;
    // A line that wraps could not be erased.
    bar = line.slice(0, (screen.columns || 80) - 1);
    screen.write(erase + bar);
  };
  try {
    return await work({ progress, say: (line) => screen.write(`${erase}${line}\n${bar}`) });
  } finally {
    if (bar) screen.write(erase);
  }
}
