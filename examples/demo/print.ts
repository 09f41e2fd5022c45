import colours from 'picocolors';
import type { CheckRun, Repository } from '../../test/stand-in/index.js';

const LEVEL_COLOURS = { failure: colours.red, warning: colours.yellow, notice: colours.blue };

export function step(text: string): void {
  console.log(`\n${colours.bold(text)}`);
}

export function printVerdict(run: CheckRun): void {
  const colour = run.conclusion === 'success' ? colours.green : colours.red;
  step(`Check run "${run.name}" on ${run.headSha.slice(0, 7)}: ${colour(run.conclusion)}`);
  for (const { label } of run.actions) console.log(indent(`Button: ${label}`));
}

/** As the stand-in received it, less what GitHub would hide and the link addresses, which lead nowhere. */
export function printMarkdown(markdown: string): void {
  console.log(indent(markdown.replace(/^<!--.*-->\s*/, '').replace(/\[(`[^`]+`)\]\(\S+\)/g, '$1')));
}

export function printCommit(repository: Repository, sha: string): void {
  const { author, message, verified } = repository.head(sha);
  step(`Commit ${sha.slice(0, 7)} by ${author.name}, ${verified ? 'signed' : 'not signed'}`);
  console.log(`${indent(message)}\n`);
  const diff = repository.diff(`${sha}^`, sha).replaceAll('\r', '');
  console.log(
    indent(diff.replace(/^\+.*/gm, (line) => colours.green(line)).replace(/^-.*/gm, (line) => colours.red(line))),
  );
}

export function printAnnotations(run: CheckRun): void {
  for (const { path, start_line, annotation_level, title, message } of run.annotations) {
    console.log(indent(`${path}:${start_line} ${LEVEL_COLOURS[annotation_level](annotation_level)} ${title}`));
    console.log(indent(indent(message.split('\n')[0] ?? '')));
  }
}

export function indent(text: string): string {
  return text.trimEnd().replace(/^(?=.)/gm, '  ');
}
