import { address, type Entry, type Reference } from '../../catalog/entry.js';
import { groupBy } from '../../catalog/grouping.js';
import { fileNameOf, folderOf, foldersAbove, inFolder } from '../../snapshot/paths.js';
import type { Place } from '../../syntax/place.js';
import type { Source } from '../../syntax/source.js';
import type { TmdlNode } from '../../syntax/tmdl.js';
import { qualifiedNameIn } from '../../syntax/tmdl-names.js';
import type { Tree } from '../../syntax/tree.js';
import { Part } from './part.js';

export const TABLE = 'TMDL table';

const ITEM = /\.(SemanticModel|Dataset|Ontology)$/i;
const SUBFOLDER = /^(tables|roles|cultures|perspectives|entities|namespaces|rules|metrics)$/i;
const STANDARD_FILE = /^(relationships|entityRelationships|expressions|functions|dataSources)\.tmdl$/i;

/** The folder of the model that a file is part of. A file that stands alone is its own. */
export function homeOf(path: string, tree: Tree): string {
  const folder = folderOf(path);
  const top =
    [...foldersAbove(path)].find((above) => isModelFolder(above, tree)) ??
    (SUBFOLDER.test(fileNameOf(folder)) ? folderOf(folder) : STANDARD_FILE.test(fileNameOf(path)) ? folder : path);
  return fileNameOf(top) === 'definition' ? folderOf(top) : top;
}

function isModelFolder(folder: string, tree: Tree): boolean {
  return ITEM.test(folder) || ['model.tmdl', 'database.tmdl'].some((name) => tree.has(inFolder(folder, name)));
}

/** The objects in all the files of one model. */
export class Model {
  private readonly byKeyword: ReadonlyMap<string, Part[]>;
  /** A few loose files may be only some of a model, so what they lack is a fault only if it was there before. */
  readonly isWhole: boolean;

  constructor(
    readonly home: string,
    sources: readonly Source[],
    tree: Tree,
  ) {
    const parts = sources.flatMap(({ root, path }) =>
      ((root.value ?? []) as TmdlNode[]).flatMap((node) => unwrap(new Part(node, path))),
    );
    // A bare `ref` only sets the order, and one that leads nowhere is ignored.
    this.byKeyword = groupBy(parts, ({ node }) => (node.isRef && !node.children.length ? undefined : node.keyword));
    this.isWhole = isModelFolder(home, tree) || isModelFolder(inFolder(home, 'definition'), tree);
  }

  objects(keyword: string): Part[] {
    return (this.byKeyword.get(keyword) ?? []).filter(({ name }) => name !== '');
  }

  address(kind: string, name: string): string {
    return address(kind, this.home, name);
  }

  scope(...collection: string[]): string {
    return [this.home, ...collection].join('\0');
  }

  reference(kind: string, to: string, at: Place, more: { column?: string; from?: Entry } = {}): Reference {
    return { kind, to, at, addresses: [this.address(kind, to)], need: this.isWhole ? 'required' : 'known', ...more };
  }

  /** For a property whose value is `Table.Column`. */
  columnReference(property: Part | undefined, from?: Entry): Reference[] {
    const names = property && qualifiedNameIn(property.value);
    return names ? [this.reference(TABLE, names[0], property.at, { column: names[1], from })] : [];
  }
}

/** What a database or a model holds may be written under it, or at the top level. */
function unwrap(part: Part): Part[] {
  return ['database', 'model'].includes(part.node.keyword) ? part.children.flatMap(unwrap) : [part];
}
