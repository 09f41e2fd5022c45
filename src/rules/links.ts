import type { Asset, Link } from '../catalog/asset.js';
import { type Check, isActive } from '../catalog/check.js';
import type { Estate } from '../catalog/estate.js';
import type { Pair } from '../catalog/pair.js';

export interface ModelledLink {
  readonly type: Asset;
  readonly link: Link;
  /** The models at its two ends. */
  readonly from: Asset;
  readonly to: Asset;
}

/** The links between object types that are both bound to a model. */
export function* modelledLinks(estate: Estate): Generator<ModelledLink> {
  for (const type of estate.assets) {
    if (type.role !== 'type') continue;
    for (const link of type.links) {
      const other = estate.resolve(type, link.to);
      const [from] = estate.bindings.boundTo(type, 'model');
      const [to] = other ? estate.bindings.boundTo(other, 'model') : [];
      if (from && to) yield { type, link, from, to };
    }
  }
}

/** The tests by which one model points at another. */
export function relationships(estate: Estate, model: Asset, other: Asset): Check[] {
  return model.checks.filter(
    (check) => check.target && isActive(check) && estate.candidates(model, check.target).includes(other),
  );
}

/** The links whose name is gone. The heir is a new link to the same end, which is the old one renamed. */
export function lostLinks({ base, head }: Pair<Asset>): { readonly link: Link; readonly heir: Link | undefined }[] {
  const beyond = (these: Asset, those: Asset): Link[] => {
    const names = new Set(those.links.map(({ name }) => name.toLowerCase()));
    return these.links.filter(({ name }) => !names.has(name.toLowerCase()));
  };
  const added = beyond(head, base);
  return beyond(base, head).map((link) => ({
    link,
    heir: added.find(({ to, cardinality }) => to.to === link.to.to && cardinality.value === link.cardinality.value),
  }));
}
