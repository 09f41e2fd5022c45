import type { Step } from './place.js';
import type { Span } from './position.js';

export interface Parsed {
  readonly documents: readonly unknown[];
  readonly repeatsKeys: boolean;
}

/** Where a path led in the text. */
export interface Found {
  readonly value: Span;
  /** Absent for a list's item and for a whole document. */
  readonly key?: Span;
  readonly isScalar: boolean;
  /** False when the path ran out, so that this is only the nearest thing that exists. */
  readonly exact: boolean;
  /** The path went through a YAML alias or merge key, so other paths lead to the same text. */
  readonly shared: boolean;
}

export interface RepeatedKey {
  readonly key: string;
  /** The later of the two, which wins. */
  readonly span: Span;
  /** The keys that lead to its mapping. */
  readonly under: readonly string[];
  /** The earlier value was a list or a mapping, so that whole entries are lost. */
  readonly hidesEntries: boolean;
}

/** The ranges of a file's values. It costs many times more than the values alone, so it is built on demand. */
export interface Layout {
  find(steps: readonly Step[]): Found;
  repeatedKeys(): RepeatedKey[];
}
