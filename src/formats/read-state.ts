import type { Catalog } from '../catalog/catalog.js';
import type { Tree } from '../syntax/tree.js';
import { isYaml } from './headers.js';
import { mayBeGoverned } from './recognition.js';
import { Side } from './side.js';

/** Everything that is governed in one state of a repository. */
export async function readState(tree: Tree): Promise<Catalog> {
  const paths = [...tree.paths()].filter(mayBeGoverned);
  const yaml = paths.filter(isYaml);
  const rest = paths.filter((path) => !isYaml(path));
  // Git goes on reading the rest while this thread parses.
  await Promise.all([tree.load(yaml).then(() => parseProperties(tree, yaml)), tree.load(rest)]);
  return new Side(tree).catalog(paths);
}

/** Only ahead of time: a file that turns out to be nobody's has merely been parsed for nothing. */
function parseProperties(tree: Tree, paths: readonly string[]): void {
  for (const source of paths.map((path) => tree.source(path))) {
    if (source && /^(models|sources|seeds):/m.test(source.text)) void source.fault;
  }
}
