import { type Asset, titleOf } from '../../catalog/asset.js';
import { type Check, isActive } from '../../catalog/check.js';
import type { Estate } from '../../catalog/estate.js';
import { addTo } from '../../catalog/grouping.js';
import { type ModelledLink, modelledLinks, relationships } from '../links.js';
import type { Rule } from '../rule.js';
import { topic } from '../topic.js';

export const linkMissing: Rule = {
  id: 'contract/link-missing',
  level: 'error',
  summary:
    'A link has no `relationships` test, or a many-to-many link has no bridge model whose tests reach both ends.',
  why: 'Nothing checks that the linked rows exist, so following the link can silently come up empty.',
  help: 'Add a relationships test on the foreign key.',
  *estate(estate, { before, earlier }) {
    const links = [...modelledLinks(estate)];
    const pointers = links.length > 0 ? pointersIn(estate) : new Map();
    let oldPointers: Pointers | undefined;
    for (const modelled of links) {
      const { type, link, from, to } = modelled;
      if (support(estate, pointers, modelled).length > 0) continue;
      const [wasFrom, wasTo] = [earlier(from), earlier(to)];
      oldPointers ??= before && pointersIn(before);
      const lost =
        before && oldPointers && wasFrom && wasTo
          ? support(before, oldPointers, { ...modelled, from: wasFrom, to: wasTo })
          : [];
      const isBridged = link.cardinality.value === 'many_to_many';
      const [many, one] = link.cardinality.value === 'many_to_one' ? [from, to] : [to, from];
      const fault = isBridged
        ? `no bridge model has relationships tests to both ${from.name} and ${to.name}`
        : `${titleOf(many)} has no relationships test to ${one.name}`;
      const message = `Link ${link.name}, from ${titleOf(type)} to ${link.to.to}, is not kept: ${fault}.`;
      yield {
        asset: type,
        subject: `${type.name}.${link.name}`,
        stake: [link.name, isBridged],
        at: link.at,
        related: [...(isBridged ? [] : [many.at]), ...lost.map(({ at }) => at)],
        message,
        help: isBridged ? 'Add a bridge model, with a relationships test to each end.' : undefined,
        follows: [from, to].map((model) => topic(model, 'hidden')),
        // The same link is often declared from both ends.
        group: { key: [many.name, one.name].sort().join(), item: link.name, message: () => message },
      };
    }
  },
};

/** For each model, the tests that point at it, by the model that has them. */
type Pointers = ReadonlyMap<Asset, readonly { readonly model: Asset; readonly test: Check }[]>;

function pointersIn(estate: Estate): Pointers {
  const pointers = new Map<Asset, { model: Asset; test: Check }[]>();
  for (const model of estate.assets.filter(({ enabled }) => enabled?.value !== false)) {
    for (const test of model.checks.filter(isActive)) {
      for (const target of test.target ? estate.candidates(model, test.target) : [])
        addTo(pointers, target, { model, test });
    }
  }
  return pointers;
}

/** The tests that keep a link. */
function support(estate: Estate, pointers: Pointers, { link, from, to }: ModelledLink): Check[] {
  const cardinality = link.cardinality.value;
  if (cardinality !== 'many_to_many') {
    return [
      ...(cardinality === 'many_to_one' ? [] : relationships(estate, to, from)),
      ...(cardinality === 'one_to_many' ? [] : relationships(estate, from, to)),
    ];
  }
  // A description whose SQL is gone bridges nothing, unless no model here has any SQL.
  const bridges = (pointers.get(from) ?? []).filter(
    ({ model }) => model !== from && model !== to && (model.code !== null || !from.code),
  );
  return bridges.flatMap(({ model, test }) =>
    relationships(estate, model, to).filter((other) => other.columns.join() !== test.columns.join()),
  );
}
