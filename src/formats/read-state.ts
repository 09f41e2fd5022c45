import type { Catalog } from '../catalog/catalog.js';
import type { Tree } from '../syntax/tree.js';
import { mayBeGoverned } from './recognition.js';
import { Side } from './side.js';

/** Everything that is governed in one state of a repository. */
export async function readState(tree: Tree): Promise<Catalog> {
  const paths = [...tree.paths()].filter(mayBeGoverned);
  await tree.load(paths);
  return new Side(tree).catalog(paths);
}
