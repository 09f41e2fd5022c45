import type { Span } from '../../syntax/position.js';

/** Stands for any expression that is not a literal. It reads as templated, and so as unknown. */
export const UNKNOWN = '{{ unknown }}';

export interface Argument {
  /** Undefined for a positional one. */
  readonly name: string | undefined;
  readonly value: unknown;
  readonly span: Span;
}

interface Token {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const MAX_DEPTH = 50;
const CONSTANTS: ReadonlyMap<string, unknown> = new Map([
  ['true', true],
  ['false', false],
  ['none', null],
]);

/** Blanks out comments and raw blocks, keeping every offset. */
export function withoutComments(text: string): string {
  return blank(blank(text, /\{#/g, /#\}/g), /\{%-?\s*raw\s*-?%\}/g, /\{%-?\s*endraw\s*-?%\}/g);
}

/** Blanks from each `open` to the next `close`. Both must be global. */
export function blank(text: string, open: RegExp, close: RegExp): string {
  let result = '';
  let done = 0;
  for (let match = open.exec(text); match; match = open.exec(text)) {
    close.lastIndex = open.lastIndex;
    const end = close.exec(text) ? close.lastIndex : text.length;
    result += text.slice(done, match.index) + ' '.repeat(end - match.index);
    done = end;
    open.lastIndex = end;
  }
  return done === 0 ? text : result + text.slice(done);
}

/** Reads the arguments of a call, from just after its opening bracket. Nothing is evaluated. */
export class CallReader {
  private readonly pattern = /[\w.]+|['"]|\S/g;
  private token: Token | undefined;
  /** Where the last token that was taken ends. */
  end: number;

  constructor(
    private readonly text: string,
    offset: number,
  ) {
    this.end = offset;
    this.pattern.lastIndex = offset;
    this.take();
  }

  arguments(): Argument[] {
    const found: Argument[] = [];
    while (this.token && this.token.text !== ')') {
      const { text, start, end } = this.token;
      const isNamed = /^\w+$/.test(text) && /^\s*=(?!=)/.test(this.text.slice(end, end + 80));
      if (isNamed) {
        this.take();
        this.take();
      }
      const value = this.expression(0);
      found.push({ name: isNamed ? text : undefined, value, span: [start, this.end] });
      if (this.peek() !== ')') this.take();
    }
    return found;
  }

  private peek(): string | undefined {
    return this.token?.text;
  }

  private take(): Token | undefined {
    const taken = this.token;
    this.end = taken?.end ?? this.end;
    const match = this.pattern.exec(this.text);
    if (!match) this.pattern.lastIndex = this.text.length;
    else if (match[0] === '"' || match[0] === "'") this.pattern.lastIndex = endOfString(this.text, match.index);
    this.token = match
      ? { text: this.text.slice(match.index, this.pattern.lastIndex), start: match.index, end: this.pattern.lastIndex }
      : undefined;
    return taken;
  }

  /** Up to the next comma, colon or closing bracket. More than one term makes it no literal. */
  private expression(depth: number): unknown {
    const terms: unknown[] = [];
    while (this.token && !',:)]}'.includes(this.token.text)) terms.push(this.term(depth));
    return terms.length === 1 ? terms[0] : UNKNOWN;
  }

  private term(depth: number): unknown {
    const { text } = this.take() as Token;
    if ('([{'.includes(text) && depth < MAX_DEPTH) return this.collection(text, depth + 1);
    if (text[0] === '"' || text[0] === "'") return text.slice(1, -1);
    if (CONSTANTS.has(text.toLowerCase())) return CONSTANTS.get(text.toLowerCase());
    return /^\d+(\.\d+)?$/.test(text) ? Number(text) : UNKNOWN;
  }

  private collection(opener: string, depth: number): unknown {
    const items: unknown[] = [];
    while (this.token && !')]}'.includes(this.token.text)) {
      items.push(this.expression(depth));
      if (this.peek() === ',' || this.peek() === ':') this.take();
    }
    this.take();
    if (opener !== '{') return opener === '(' && items.length === 1 ? items[0] : items;
    return Object.fromEntries(
      items.flatMap((key, index) => (index % 2 === 0 ? [[String(key), items[index + 1]]] : [])),
    );
  }
}

/** Just past the closing quote. */
export function endOfString(text: string, opening: number): number {
  for (let at = opening + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === text[opening]) return at + 1;
  }
  return text.length;
}
