import colours from 'picocolors';
import type { CheckRun } from '../../test/stand-in/index.js';

const LEVEL_COLOURS = { failure: colours.red, warning: colours.yellow, notice: colours.blue };

export function step(text: string): void {
  console.log(`\n${colours.bold(text)}`);
}

/** The check run as the stand-in received it. Only the summary's link addresses are dropped, since they lead nowhere. */
export function printCheck(run: CheckRun): void {
  const colour = run.conclusion === 'success' ? colours.green : colours.red;
  step(`Check run "${run.name}" on ${run.headSha.slice(0, 7)}: ${colour(run.conclusion)}`);
  console.log(indent((run.summary ?? '').replace(/\[(`[^`]+`)\]\(\S+\)/g, '$1')));
  step('Annotations');
  for (const { path, start_line, annotation_level, title, message } of run.annotations) {
    console.log(indent(`${path}:${start_line} ${LEVEL_COLOURS[annotation_level](annotation_level)} ${title}`));
    console.log(indent(indent(message.split('\n')[0] ?? '')));
  }
}

export function indent(text: string): string {
  return text.trimEnd().replace(/^(?=.)/gm, '  ');
}
