import { type Asset, asset } from '../../catalog/asset.js';
import type { Bound, Check } from '../../catalog/check.js';
import type { Node } from '../../syntax/node.js';
import { constantBoolean } from '../marks.js';
import { minutes } from '../quantities.js';
import { labelPlace, readColumns } from './columns.js';
import { Config, entryLayers, projectLayers, testLayers } from './config.js';
import { ownerOf } from './model.js';
import type { Membership } from './projects.js';
import { modelSlips } from './slips.js';
import { sourceAddress, targetsIn, toReference } from './targets.js';
import { type Reading, readChecks } from './tests.js';

/** One table of a source. A file that several projects share is read once, as the first sees it, and answers to all. */
export function readSourceTable(source: Node, table: Node, memberships: readonly Membership[]): Asset {
  const { project, folders } = memberships[0] as Membership;
  const [sourceName, tableName] = [source, table].map((node) => node.get('name').text()) as [string, string];
  const name = `${sourceName}.${tableName}`;
  const config = new Config([
    ...projectLayers(project, 'sources', [...folders, sourceName, tableName]),
    ...entryLayers(source),
    ...entryLayers(table),
  ]);
  const reading: Reading = {
    project,
    testLayers: testLayers(project, folders),
    enforcesConstraints: false,
    problems: modelSlips(table),
  };
  const enabled = config.get('enabled');
  const ownChecks = readChecks(table, undefined, reading).concat(freshness(config));
  const { columns, checks, protections } = readColumns(table.get('columns').items(), ownChecks, reading);
  const key = name.toLowerCase();
  return asset({
    kind: 'dbt source',
    role: 'model',
    name,
    at: table.get('name'),
    keys: [`${name} ${table.file}`, `${key} ${project.root}`, key],
    // A source that overrides a package's may repeat a name, and so may one in another letter case.
    nameScope: source.has('overrides') ? undefined : `sources ${project.root} ${name}`,
    addresses: memberships.map((membership) => sourceAddress(membership.project, sourceName, tableName)),
    owner: ownerOf(config.merged('meta').get('owner')?.value),
    description: table.textOf('description'),
    tags: config.tags(),
    enabled: enabled && { ...enabled, value: constantBoolean(enabled.value) },
    columns,
    checks,
    protections,
    marks: config.marks(),
    labelAt: labelPlace(table),
    problems: reading.problems,
  });
}

/** A table's own `freshness: null` switches off what its source asks for. */
function freshness(config: Config): Check[] {
  const setting = config.get('freshness');
  if (!setting?.value.isMapping) return [];
  const merged = config.merged('freshness');
  const bounds = ['warn_after', 'error_after'].map((name): Bound => {
    const limit = merged.get(name)?.value;
    if (!limit?.get('count').exists)
      return { name, at: setting.at, stricter: 'lower', value: Number.POSITIVE_INFINITY };
    const text = `${limit.get('count').text()} ${limit.get('period').text()}`;
    return { name, at: limit.get('count'), stricter: 'lower', text, value: minutes(text) };
  });
  return [{ kind: 'freshness', title: 'freshness check', at: setting.at, columns: [], bounds }];
}

export function readExposure(node: Node, memberships: readonly Membership[]): Asset {
  const { project } = memberships[0] as Membership;
  const name = node.get('name').text() as string;
  const targets = node
    .get('depends_on')
    .items()
    .flatMap((item) => targetsIn(item.text() ?? '', () => item));
  return asset({
    kind: 'exposure',
    name,
    at: node.get('name'),
    keys: [`${project.root} ${name}`, name],
    owner: ownerOf(node.get('owner')),
    description: node.get('description').text(),
    references: targets.map((target) => toReference(target, project, 'upstream')),
  });
}
