import type { Finding, Result } from '../engine/result.js';
import { colours } from './terminal.js';
import { verdictLines } from './text.js';

/** Commands that GitHub Actions turns into annotations. Errors come first, as a step shows only its first ten of each level. */
export function workflowCommands(result: Result): string {
  const ordered = [
    ...result.findings.filter(({ blocking }) => blocking),
    ...result.findings.filter(({ blocking }) => !blocking),
  ];
  return `${[...ordered.map(command), ...verdictLines(result, colours(false))].join('\n')}\n`;
}

function command({
  level,
  waived,
  blocking,
  rule,
  path,
  line,
  column,
  endLine,
  endColumn,
  message,
  why,
  help,
}: Finding): string {
  const name = waived ? 'notice' : level === 'error' && !blocking ? 'warning' : level;
  const properties = Object.entries({ file: path, line, endLine, col: column, endColumn, title: rule })
    .map(([key, value]) => `${key}=${escaped(String(value)).replaceAll(':', '%3A').replaceAll(',', '%2C')}`)
    .join(',');
  const advice = waived ? `Waived by ${waived.by}: ${waived.reason}` : `${why}\n${help}`;
  return `::${name} ${properties}::${escaped(`${message}\n${advice}`)}`;
}

/** With no line break left in it, users' text cannot start a command of its own. */
function escaped(text: string): string {
  return text.replaceAll('%', '%25').replaceAll('\r', '%0D').replaceAll('\n', '%0A');
}
