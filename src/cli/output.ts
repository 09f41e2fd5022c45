import type { Result } from '../engine/result.js';
import { REPORTS, type ReportFormat } from '../report/formats.js';
import { type Colours, colours } from '../report/terminal.js';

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
  process.exitCode = result.conclusion === 'failure' ? EXIT.blocked : EXIT.passed;
}
