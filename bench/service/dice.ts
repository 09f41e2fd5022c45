import { draw } from '../../test/stand-in/seeded.js';

/** One seeded sequence of choices. */
export class Dice {
  #draws = 0;

  constructor(private readonly seed: number) {}

  /** From 0, and below `count`. */
  below(count: number): number {
    return Math.floor(draw(this.seed, this.#draws++) * count);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }
}
