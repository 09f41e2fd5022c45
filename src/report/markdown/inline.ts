import type { Location } from '../../engine/result.js';

/** Gives the address of a line, or undefined where there is none to link to. */
export type LineLink = (location: Location) => string | undefined;

const MAX_CHARACTERS = 2000;
/** Line breaks would start a new block, and direction marks would reorder what follows. */
const INVISIBLE = /[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu;
/** GitHub links mentions, references, addresses, emoji and maths after it has dropped backslashes. Only code is safe. */
const LINKED = /[@$]|#\d|gh-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{40}/i;
const MARKUP = /[\\`*[\]<>&~|#]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

/** Anyone's words as inert Markdown on one line. Safe in a heading, a list item, a table cell and a link. */
export function text(value: string): string {
  return oneLine(value)
    .split(' ')
    .map((word) => (LINKED.test(word) ? code(word) : word.replace(MARKUP, '\\$&')))
    .join(' ')
    .replace(/^[-+=]/, '\\$&')
    .replace(/^(\d+)([.)])(?= |$)/, '$1\\$2');
}

/** Anyone's words as a code span. A pipe stands outside it, since a table would end the cell there. */
export function code(value: string): string {
  return oneLine(value).split('|').map(span).join('\\|');
}

/** The label is Markdown already. */
export function link(label: string, url: string | undefined): string {
  if (url === undefined) return label;
  return `[${label}](${url.replace(/[\s()<>|\\`]/g, percentEncode)})`;
}

export function place(location: Location, lineLink: LineLink | undefined): string {
  return link(code(`${location.path}:${location.line}`), lineLink?.(location));
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en-GB')} ${noun}${number === 1 ? '' : 's'}`;
}

/** The cells are Markdown already. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** The first few of a list, and a closing item that counts the rest. */
export function firstOf<T, R>(items: readonly T[], max: number, show: (item: T) => R, rest: (more: string) => R): R[] {
  const shown = items.slice(0, max).map(show);
  return items.length > max ? [...shown, rest(`and ${(items.length - max).toLocaleString('en-GB')} more`)] : shown;
}

function oneLine(value: string): string {
  const kept = value.length > MAX_CHARACTERS ? `${value.slice(0, MAX_CHARACTERS)}…` : value;
  return kept
    .replace(/\p{Cs}/gu, '\ufffd')
    .replace(INVISIBLE, ' ')
    .trim();
}

function span(value: string): string {
  if (value === '') return '';
  const longest = Math.max(0, ...(value.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longest + 1);
  return longest > 0 ? `${fence} ${value} ${fence}` : `${fence}${value}${fence}`;
}

function percentEncode(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}
