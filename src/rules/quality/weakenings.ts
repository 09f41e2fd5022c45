import { asksLess, type Check, showBound } from '../../catalog/check.js';
import type { Pair } from '../../catalog/pair.js';
import type { Place } from '../../syntax/place.js';
import { listOf } from '../wording.js';

/** One way in which a check asks less than it did. */
export interface Weakening {
  readonly at: Place;
  readonly text: string;
  readonly aspect: string;
}

export function weakenings({ base, head }: Pair<Check>): Weakening[] {
  const found: Weakening[] = [];
  for (const before of base.bounds) {
    const after = head.bounds.find(({ name }) => name === before.name);
    if (after && asksLess(after, before))
      found.push({
        at: after.at,
        aspect: before.name,
        text: `${before.name} went from ${showBound(before)} to ${showBound(after)}`,
      });
  }
  const allowed = new Set(base.values?.value);
  const added = base.values ? (head.values?.value.filter((value) => !allowed.has(value)) ?? []) : [];
  if (head.values && added.length > 0)
    found.push({ at: head.values.at, aspect: 'values', text: `it also allows ${listOf(added)}` });
  if (head.filter && !base.filter)
    found.push({ at: head.filter.at, aspect: 'filter', text: `it now checks only rows where ${head.filter.value}` });
  if (
    base.kind === 'unique' &&
    head.kind === 'unique' &&
    head.columns.length > base.columns.length &&
    base.columns.length > 0
  ) {
    found.push({
      at: head.at,
      aspect: 'columns',
      text: `rows need now be unique only on (${head.columns.join(', ')})`,
    });
  }
  return found;
}
