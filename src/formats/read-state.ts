import { setImmediate } from 'node:timers/promises';
import type { Catalog } from '../catalog/catalog.js';
import type { Tree } from '../syntax/tree.js';
import { isYaml } from './headers.js';
import { mayBeGoverned } from './recognition.js';
import { Side } from './side.js';

/** Everything that is governed in one state of a repository. */
export async function readState(tree: Tree): Promise<Catalog> {
  const paths = [...tree.paths()].filter(mayBeGoverned);
  const yaml = paths.filter(isYaml);
  await tree.load(yaml);
  // Once the event loop has turned, git is reading the rest on another core while this one parses.
  await Promise.all([tree.load(paths), setImmediate().then(() => parseProperties(tree, yaml))]);
  return new Side(tree).catalog(paths);
}

/** Only ahead of time: a file that turns out to be nobody's has merely been parsed for nothing. */
function parseProperties(tree: Tree, paths: readonly string[]): void {
  for (const source of paths.map((path) => tree.source(path))) {
    if (source && /^(models|sources|seeds):/m.test(source.text)) void source.fault;
  }
}
