import { type Asset, titleOf } from '../../catalog/asset.js';
import type { Entry, Reference } from '../../catalog/entry.js';
import { Wiring } from '../../catalog/wiring.js';
import type { Context, Report, Rule } from '../rule.js';
import { listOf } from '../wording.js';
import { knots } from './knots.js';

export const cycle: Rule = {
  id: 'reference/cycle',
  level: 'error',
  summary: 'Activities of a pipeline wait for each other in a circle, or one waits for itself.',
  why: 'None of them can ever start.',
  help: 'Remove one of the dependencies in the circle.',
  concerns: ({ references }) => references.some(({ meaning }) => meaning === 'order'),
  *asset(asset, context) {
    const waits = waitsIn(asset);
    for (const knot of knots(asset.entries, (entry) => waits(entry).map(({ target }) => target))) {
      const members = new Set(knot);
      const inside = knot.flatMap(waits).filter(({ target }) => members.has(target));
      if (inside.length > 0) yield report(asset, knot, inside, context);
    }
  },
};

interface Wait {
  readonly reference: Reference;
  readonly target: Entry;
}

/** A name that two entries share leads to neither: that is another rule's finding. */
function waitsIn(asset: Asset): (entry: Entry) => Wait[] {
  const wiring = Wiring.of(asset);
  return (entry) =>
    wiring.referencesFrom(entry).flatMap((reference) => {
      const [target, twin] = wiring.targets(reference);
      return reference.meaning === 'order' && target && !twin ? [{ reference, target }] : [];
    });
}

function report(asset: Asset, knot: readonly Entry[], inside: readonly Wait[], { earlier }: Context): Report {
  const before = earlier(asset);
  const keyOf = ({ reference, target }: Wait): string => `${reference.from?.name}\0${target.name}`;
  const old = new Set(before && knot.flatMap((entry) => waitsIn(before)(earlier(entry) ?? entry)).map(keyOf));
  const closing = inside.find((wait) => !old.has(keyOf(wait))) ?? (inside[0] as Wait);
  const names = knot.map(({ name }) => name).sort();
  const list = listOf(names.map((name) => `"${name}"`));
  return {
    asset,
    subject: asset.name,
    stake: names.map((name) => name.toLowerCase()),
    at: closing.reference.at,
    message: `In ${titleOf(asset)}, ${list} ${knot.length > 1 ? 'wait for each other' : 'waits for itself'}.`,
  };
}
