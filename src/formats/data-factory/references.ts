import { address, type Entry, type Reference } from '../../catalog/entry.js';
import type { Node } from '../../syntax/node.js';
import { literal, splitArmName } from './names.js';
import { kindCalled, type Resource } from './resource.js';

/** How an export names what must be deployed first: `[concat(variables('factoryId'), '/datasets/Loans')]`. */
const EXPORTED_DEPENDENCY = /^variables\('(?:factory|workspace)Id'\)\/(\w+)$/;

/** Where a name is looked up: in its factory, then anywhere. */
export function addressesOf(kind: string, factory: string, name: string): [string, string] {
  return [address(kind, factory, name), address(kind, name)];
}

/**
 * What a resource says it needs of others. `unnamed` are the kinds of which its file holds one with an unknown name,
 * which may be any target.
 */
export function readReferences(
  { node: root, factory, loose }: Resource,
  activities: ReadonlyMap<unknown, Entry>,
  unnamed: ReadonlySet<string>,
): Reference[] {
  const references: Reference[] = [];
  const add = (word: string, to: string | undefined, at: Node, need: Reference['need'], from?: Entry): void => {
    const kind = kindCalled(word);
    if (!kind || !to) return;
    const addresses = addressesOf(kind, factory, to).slice(0, loose ? 2 : 1);
    references.push({
      kind,
      to,
      at,
      from,
      addresses,
      need: unnamed.has(kind) ? 'optional' : need,
      meaning: 'upstream',
    });
  };
  const visit = (node: Node, outer: Entry | undefined): void => {
    if (typeof node.value !== 'object') return;
    const from = activities.get(node.value) ?? outer;
    // Data Factory neither runs nor validates an activity that is switched off.
    if (from !== outer && node.get('state').text() === 'Inactive') return;
    if (node.has('referenceName')) {
      const at = node.get('referenceName');
      add(
        node
          .get('type')
          .text()
          ?.replace(/Reference$/, '') ?? '',
        literal(at),
        at,
        'known',
        from,
      );
    }
    for (const child of node.isList ? node.items() : node.members()) visit(child, from);
  };
  visit(root.get('properties'), undefined);
  // Unlike a referenceName, this cannot mean something defined out of sight: ARM looks only in the template.
  for (const at of root.get('dependsOn').items()) {
    const split = splitArmName(at.text() ?? '');
    add(EXPORTED_DEPENDENCY.exec(split?.parent ?? '')?.[1] ?? '', split?.name, at, 'required');
  }
  return references;
}
