import type { Asset } from '../../catalog/asset.js';
import type { Entry } from '../../catalog/entry.js';
import { addTo } from '../../catalog/grouping.js';

/** The parameters and base queries that declare each variable. */
export function declarers(asset: Asset): Map<string, Entry[]> {
  const declared = new Map<string, Entry[]>();
  for (const entry of asset.entries) {
    for (const { kind, value } of entry.traits ?? []) if (kind === 'variable') addTo(declared, value, entry);
  }
  return declared;
}
