import { isRegular } from '../snapshot/snapshot.js';
import type { Tree } from '../syntax/tree.js';
import { isForeign } from './foreign.js';
import type { Format } from './format.js';
import { FORMATS } from './registry.js';

/** By path alone. */
export function mayBeGoverned(path: string): boolean {
  return FORMATS.some((format) => format.mayHold(path)) && !isForeign(path);
}

/** The format of a loaded file, going by this side alone. */
export function recognise(tree: Tree, path: string): Format | undefined {
  const source = tree.source(path);
  const entry = tree.snapshot.files.get(path);
  if (!source || !entry || !isRegular(entry)) return undefined;
  return FORMATS.find((format) => format.mayHold(path) && format.recognises(source, tree));
}

/** The files that must be loaded before any of `paths` can be recognised. */
export function manifestsFor(tree: Tree, paths: readonly string[]): string[] {
  const formats = FORMATS.filter((format) => format.isManifest && paths.some((path) => format.mayHold(path)));
  if (formats.length === 0) return [];
  return [...tree.paths()].filter(
    (path) => formats.some((format) => format.isManifest?.(path, tree)) && !isForeign(path),
  );
}
