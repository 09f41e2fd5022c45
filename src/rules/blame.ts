import type { AssetPair } from '../catalog/pair.js';
import type { Valued } from '../catalog/valued.js';
import { type Place, startOf } from '../syntax/place.js';
import type { Report } from './rule.js';

/** Where to point when a setting changed, which may be in a shared file, or only in where the code now lies. */
export function blame(
  { head }: AssetPair,
  before: Valued<unknown>,
  after: Valued<unknown> | undefined,
): Pick<Report, 'at' | 'related'> {
  const moved: Place[] = head.code ? [startOf(head.code.at.file)] : [];
  return { at: after?.at ?? head.at, related: [...(before.inherited ? [before.at] : []), ...moved, head.at] };
}
