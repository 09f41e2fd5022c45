import { groupBy } from '../../catalog/grouping.js';
import type { Node } from '../../syntax/node.js';
import type { Source } from '../../syntax/source.js';

const PART =
  /(?:^|\/)(Entity|Relationship)Types\/([^/]+)\/(definition|(?:DataBindings|Contextualizations)\/[^/]+)\.json$/i;

interface PartPath {
  /** The ontology's folder. */
  readonly home: string;
  readonly isEntity: boolean;
  /** The name of the type's folder, which Fabric makes from its id. */
  readonly folder: string;
  readonly isDefinition: boolean;
}

export function partPath(path: string): PartPath | undefined {
  const found = PART.exec(path);
  if (!found) return undefined;
  const [, family = '', folder = '', file = ''] = found;
  return { home: path.slice(0, found.index), isEntity: /^e/i.test(family), folder, isDefinition: !file.includes('/') };
}

/** One type's folder. */
export interface Definition {
  readonly root: Node;
  readonly folder: string;
  /** Its data bindings, or its contextualizations. */
  readonly bindings: readonly Node[];
}

export function definitions(sources: readonly Source[], isEntity: boolean): Definition[] {
  const files = sources.map(({ path, root }) => ({ root, ...(partPath(path) as PartPath) }));
  return [...groupBy(files, (file) => (file.isEntity === isEntity ? file.folder : undefined))].flatMap(
    ([folder, parts]) => {
      const root = parts.find(({ isDefinition }) => isDefinition)?.root;
      const bindings = parts.filter(({ isDefinition }) => !isDefinition).map((part) => part.root);
      return root ? [{ root, folder, bindings }] : [];
    },
  );
}
