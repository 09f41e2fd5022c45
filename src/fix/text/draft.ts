import { addTo } from '../../catalog/grouping.js';
import type { Splice } from './splice.js';

/** The splices of one pass. A fix joins whole or not at all, and an edit that two fixes share is made once. */
export class Draft {
  readonly splices = new Map<string, Splice[]>();
  private readonly known = new Set<string>();
  private readonly claims = new Map<string, Claims>();

  /** False if any of them overlaps what is already there. */
  add(splices: readonly Splice[]): boolean {
    const fresh = [...new Map(splices.map((splice) => [keyOf(splice), splice]))].filter(
      ([key]) => !this.known.has(key),
    );
    if (fresh.some(([, splice]) => this.claims.get(splice.file)?.overlaps(splice))) return false;
    for (const [key, splice] of fresh) {
      const claims = this.claims.get(splice.file) ?? new Claims();
      this.claims.set(splice.file, claims);
      claims.add(splice);
      this.known.add(key);
      addTo(this.splices, splice.file, splice);
    }
    return true;
  }
}

function keyOf({ file, start, end, text }: Splice): string {
  return `${file}\0${start}\0${end}\0${text}`;
}

const BLOCK = 256;

/** Splices by the blocks of text that they touch, so that each is compared only with its neighbours. */
class Claims {
  private readonly blocks = new Map<number, Splice[]>();
  private readonly stacks = new Set<number>();

  overlaps(splice: Splice): boolean {
    return blocksOf(splice).some((block) => this.blocks.get(block)?.some((other) => clash(splice, other)));
  }

  add(splice: Splice): void {
    if (splice.stacks && this.stacks.has(splice.start)) return;
    if (splice.stacks) this.stacks.add(splice.start);
    for (const block of blocksOf(splice)) addTo(this.blocks, block, splice);
  }
}

function blocksOf({ start, end }: Splice): number[] {
  const first = Math.floor(start / BLOCK);
  return Array.from({ length: Math.floor(end / BLOCK) - first + 1 }, (_, index) => first + index);
}

function clash(a: Splice, b: Splice): boolean {
  return a.start <= b.end && b.start <= a.end && !(a.stacks && b.stacks);
}
