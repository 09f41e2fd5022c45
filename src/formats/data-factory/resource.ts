import type { Node } from '../../syntax/node.js';

/** By the word for it in a folder's name, a resource type or a reference type: in lower case, with no plural `s`. */
const KINDS: ReadonlyMap<string, string> = new Map([
  ['pipeline', 'pipeline'],
  ['dataset', 'Data Factory dataset'],
  ['linkedservice', 'linked service'],
  ['trigger', 'trigger'],
  ['dataflow', 'data flow'],
  ['integrationruntime', 'integration runtime'],
]);

export const RESOURCE_KINDS: readonly string[] = [...KINDS.values()];

const RESOURCE_TYPE = /^Microsoft\.(?:DataFactory\/factories|Synapse\/workspaces)\/(\w+)$/i;

/** One thing in a factory, from a file of its own or from an ARM template. */
export interface Resource {
  readonly kind: string;
  /** Undefined where only a deployment can tell. */
  readonly name: string | undefined;
  /** Holds `name` and `properties`. */
  readonly node: Node;
  /** The folder or template whose resources refer to each other. */
  readonly factory: string;
  /** Tells apart the groups within which a name must be unique. Undefined where it need not be. */
  readonly nameScope?: string;
  /** It lies outside a factory's own layout, so what it refers to may be anywhere in the repository. */
  readonly loose?: boolean;
}

/** `linkedServices` and `LinkedService` are both `linked service`. */
export function kindCalled(word: string): string | undefined {
  return KINDS.get(word.toLowerCase().replace(/[-_]|s$/g, ''));
}

export function kindOfType(type: string | undefined): string | undefined {
  return kindCalled(RESOURCE_TYPE.exec(type ?? '')?.[1] ?? '');
}
