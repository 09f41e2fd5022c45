import { type Asset, asset } from '../../catalog/asset.js';

export const ENTITY_TYPE = 'entity type';
export const RELATIONSHIP_TYPE = 'relationship type';

/** What the JSON and TMDL forms have in common, so that a type is still itself after moving from one to the other. */
export function ontologyType(
  kind: typeof ENTITY_TYPE | typeof RELATIONSHIP_TYPE,
  home: string,
  draft: Pick<Asset, 'name' | 'at'> & Partial<Asset>,
  folder?: string,
): Asset {
  const { name, at, id } = draft;
  const byName = name ? `./${name.toLowerCase()}` : undefined;
  return asset({
    kind,
    home,
    keys: [folder && `./${folder}`, id && `./${id.value} ${name}`, id && `./${id.value}`, byName],
    promise: { value: 'public', at },
    knownByName: true,
    // Relationship types between different ends may share a name.
    ...(kind === ENTITY_TYPE && { role: 'type', declares: 'all', nameScope: name ? `${kind}\0${home}` : undefined }),
    ...draft,
  });
}
