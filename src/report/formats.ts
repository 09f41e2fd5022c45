import type { Result } from '../engine/result.js';
import { markdownReport } from './markdown.js';
import { sarifReport } from './sarif.js';
import type { Colours } from './terminal.js';
import { textReport } from './text.js';
import { workflowCommands } from './workflow-commands.js';

/** What `--format` chooses from. */
export const REPORTS = {
  text: textReport,
  json: (result: Result): string => `${JSON.stringify(result, null, 2)}\n`,
  sarif: sarifReport,
  github: workflowCommands,
  markdown: (result: Result): string => `${markdownReport(result)}\n`,
} satisfies Record<string, (result: Result, paint: Colours) => string>;

export type ReportFormat = keyof typeof REPORTS;
