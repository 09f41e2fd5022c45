import { distance } from 'fastest-levenshtein';
import { shortened } from '../../report/terminal.js';
import { ownLines } from './own-lines.js';

export interface WaiveCommand {
  readonly name: 'waive';
  /** A fingerprint, or a rule's id or pattern. */
  readonly target: string;
  readonly reason: string;
}

export type Command =
  | { readonly name: 'fix'; readonly rules: readonly string[] }
  | WaiveCommand
  | { readonly name: 'recheck' | 'help' }
  | { readonly name: 'unknown'; readonly line: string };

/** These bound the job that is stored, and the reply. */
export const MAX_COMMANDS = 20;
const MAX_WORD = 100;
const MAX_REASON = 300;
const MAX_TYPOS = 2;

/** One more than the limit at most, so that the excess can be refused. */
export function commandsIn(body: string): Command[] {
  return ownLines(body)
    .flatMap((line) => (line.startsWith('/') ? (commandOn(line) ?? []) : []))
    .slice(0, MAX_COMMANDS + 1);
}

function commandOn(line: string): Command | undefined {
  const words = line.trim().split(/\s+/);
  // A fingerprint or a rule is often copied from the summary with its backticks.
  const [first = '', verb = '', target, ...rest] = words.map((word) =>
    word.slice(0, MAX_WORD).toLowerCase().replaceAll('`', ''),
  );
  const unknown = { name: 'unknown', line: shortened(line, MAX_WORD) } as const;
  if (first === '/fix-ids') return { name: 'fix', rules: [] };
  if (first !== '/holdfast') {
    const isNear = ['/fix-ids', '/holdfast'].some((name) => distance(first, name) <= MAX_TYPOS);
    return isNear || `${first} ${verb}` === '/fix ids' ? unknown : undefined;
  }
  if (verb === 'help' || verb === '') return { name: 'help' };
  if (verb === 'recheck') return { name: 'recheck' };
  if (verb === 'fix' && target) {
    return { name: 'fix', rules: [target, ...rest.filter((word) => /^[a-z*-]+\/[a-z*-]+$/.test(word))] };
  }
  if (verb === 'waive' && target) {
    return { name: 'waive', target, reason: shortened(words.slice(3).join(' '), MAX_REASON) };
  }
  return unknown;
}
