import type { Node } from '../../syntax/node.js';

export interface Version {
  readonly v: string;
  readonly node: Node;
  readonly isLatest: boolean;
  /** The names that its SQL file may have, likeliest first. */
  readonly stems: readonly string[];
}

export function versionsOf(model: Node, name: string): Version[] {
  if (!model.has('versions')) return [];
  const nodes = model
    .get('versions')
    .items()
    .filter((node) => node.get('v').text() !== undefined);
  const numbers = nodes.map((node) => node.get('v').text() as string);
  const latest =
    model.get('latest_version').text() ?? numbers.toSorted((a, b) => Number(a) - Number(b) || (a < b ? -1 : 1)).at(-1);
  return nodes.map((node, index) => {
    const v = numbers[index] as string;
    const stems = [node.get('defined_in').text() ?? `${name}_v${v}`, ...(v === latest ? [name] : [])];
    return { v, node, isLatest: v === latest, stems };
  });
}

/** The model's columns that the version includes and does not redefine, then its own. */
export function columnsOfVersion(model: Node, version: Node): Node[] {
  const items = version.get('columns').items();
  const own = items.filter((item) => item.has('name'));
  const selector = items.find((item) => item.has('include') || item.has('exclude'));
  const include = selector?.get('include');
  const included = include?.isList ? new Set(include.texts()) : undefined;
  const left = new Set([
    ...(selector?.get('exclude').texts() ?? []),
    ...own.map((column) => column.get('name').text()),
  ]);
  const inherited = model
    .get('columns')
    .items()
    .filter((column) => {
      const name = column.get('name').text() as string;
      return !left.has(name) && (included?.has(name) ?? true);
    });
  return [...inherited, ...own];
}
