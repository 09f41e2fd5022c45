import type { CheckRequest } from '../engine/request.js';
import type { Result } from '../engine/result.js';

export interface FixRequest extends CheckRequest {
  /** Rule ids or patterns whose on-request fixes are wanted too. The id fixes are always made. */
  readonly rules?: readonly string[];
  /** Also repairs the faults that base already had. */
  readonly all?: boolean;
}

export interface FixedFile {
  readonly path: string;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  /** As head has it. A fix never changes it. */
  readonly mode: 'file' | 'executable';
}

export interface Repair {
  readonly rule: string;
  /** The file of the finding. References to it may have changed in others. */
  readonly path: string;
  readonly description: string;
}

export interface LeftFinding {
  readonly rule: string;
  readonly path: string;
  readonly message: string;
  readonly reason: string;
}

/** Plain data, so it can cross to another thread. */
export interface FixOutcome {
  /** To be written all together, or not at all. In order of path. */
  readonly files: readonly FixedFile[];
  readonly changed: readonly Repair[];
  /** Findings of a kind that can be fixed, and why these were not. */
  readonly left: readonly LeftFinding[];
  /** Set when there were fixes and the self-check let none through. `files` is then empty. */
  readonly refusal: string | null;
  /** What `check` gives once the files are written. */
  readonly result: Result;
}
