import type { Result } from '../engine/result.js';
import { REPORTS, type ReportFormat } from '../report/formats.js';
import { type Colours, colours, printable } from '../report/terminal.js';

export const EXIT = { passed: 0, blocked: 1, couldNotRun: 2 } as const;

/** Colour on a terminal, unless NO_COLOR or FORCE_COLOR says otherwise. */
export function terminalColours(): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return colours(false);
  return colours(FORCE_COLOR === undefined ? process.stdout.isTTY === true && TERM !== 'dumb' : FORCE_COLOR !== '0');
}

/** Prints a result, and sets the exit code by it. */
export function finish(result: Result, format: ReportFormat): void {
  process.stdout.write(REPORTS[format](result, terminalColours()));
  exitBy(result);
}

export function exitBy({ conclusion }: Result): void {
  process.exitCode = conclusion === 'failure' ? EXIT.blocked : EXIT.passed;
}

/** A file that the repository lists and does not hold is most often a large data file, so the run goes on. */
export function warnOfMissing(path: string, say: (line: string) => void = console.error): void {
  say(`holdfast: ${printable(path)} was not read, as the repository does not hold its content.`);
}
