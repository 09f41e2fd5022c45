import { DASHBOARD, libraryFiles } from '../../examples/demo/library.js';
import type { Dice } from './dice.js';

/** An edit of the default branch, and what its check must say. Nothing here asks the engine. */
export interface Change {
  readonly files: Record<string, string>;
  /** As `rule path:line`. Each one blocks. */
  readonly annotations: readonly string[];
}

/** `serial` is new each time, so that no two changes share a file and each needs a fetch. */
export type Maker = (dice: Dice, serial: number, base: Record<string, string>) => Change;

const CONTRACTS = 60;
const COLUMNS = 20;

/** The example repository, with enough further contracts for a change to need two batches of annotations. */
export function baseFiles(): Record<string, string> {
  const contracts = Array.from({ length: CONTRACTS }, (_, index) => [pathOf(index), contract(index, 0)]);
  return { ...libraryFiles(), ...Object.fromEntries(contracts) };
}

const reworded: Maker = (dice, serial) => {
  const index = dice.below(CONTRACTS);
  return { files: { [pathOf(index)]: contract(index, serial) }, annotations: [] };
};

const retyped =
  (contracts: number): Maker =>
  (dice, serial) => {
    const first = dice.below(CONTRACTS);
    const edits = Array.from({ length: contracts }, (_, offset) => {
      const index = (first + offset) % CONTRACTS;
      return [pathOf(index), contract(index, serial, dice.below(COLUMNS))] as const;
    });
    return {
      files: Object.fromEntries(edits),
      annotations: edits.map(([path, text]) => `contract/type-changed ${path}:${lineOf(text, 'type: boolean')}`),
    };
  };

const newTileId: Maker = (dice, serial, base) => {
  const before = base[DASHBOARD] as string;
  const id = `7c9e2f54-1b3a-4d68-8e07-${String(serial).padStart(12, '0')}`;
  const text = before.replace(dice.pick<{ id: string }>(JSON.parse(before).tiles).id, id);
  return { files: { [DASHBOARD]: text }, annotations: [`identity/id-changed ${DASHBOARD}:${lineOf(text, id)}`] };
};

const picture: Maker = (_dice, serial) => ({ files: { 'logo.png': String(serial) }, annotations: [] });

/** Every one changes a governed file. */
export const EVERYDAY: readonly Maker[] = [reworded, reworded, retyped(1), retyped(3), newTileId];
export const VARIED: readonly Maker[] = [...EVERYDAY, retyped(CONTRACTS), picture];

function pathOf(index: number): string {
  return `products/shelf_${index}.yaml`;
}

function contract(index: number, revision: number, retypedColumn?: number): string {
  const columns = Array.from({ length: COLUMNS }, (_, column) => [
    `    - name: reading_${column}`,
    `      type: ${column === retypedColumn ? 'boolean' : 'string'}`,
    '      nullable: false',
  ]);
  return [
    'apiVersion: csa.microsoft.com/v1',
    'kind: DataProductContract',
    'metadata:',
    `  name: shelf.shelf_${index}`,
    '  domain: shelf',
    '  owner: shelf-data@example.org',
    '  version: "1.0.0"',
    `  description: Revision ${revision}.`,
    'schema:',
    '  columns:',
    ...columns.flat(),
    '',
  ].join('\n');
}

function lineOf(text: string, part: string): number {
  return text.slice(0, text.indexOf(part)).split('\n').length;
}
