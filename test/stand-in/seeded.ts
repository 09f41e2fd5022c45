import { createHash } from 'node:crypto';

/** The `index`th number, from 0 up to 1, of the sequence that a seed stands for. */
export function draw(seed: number, index: number): number {
  return createHash('sha1').update(`${seed}:${index}`).digest().readUInt32BE(0) / 2 ** 32;
}

/** A copy in an order that the seed decides, to deliver held events out of order. */
export function shuffled<T>(items: T[], seed: number): T[] {
  return items
    .map((item, index) => ({ item, place: draw(seed, index) }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}
