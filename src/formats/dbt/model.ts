import { type Asset, asset, type Protection, type Safeguard } from '../../catalog/asset.js';
import { address, type Reference } from '../../catalog/entry.js';
import type { Valued } from '../../catalog/valued.js';
import { Node } from '../../syntax/node.js';
import { constantBoolean } from '../marks.js';
import { isTemplated } from '../problems.js';
import { day } from '../quantities.js';
import { labelPlace, readColumns } from './columns.js';
import { Config, entryLayers, projectLayers, scriptLayer, testLayers } from './config.js';
import type { Definition } from './definitions.js';
import { identity } from './identity.js';
import type { Resource } from './projects.js';
import { modelSlips } from './slips.js';
import { targetsIn, toReference } from './targets.js';
import { type Reading, readChecks, readConstraints } from './tests.js';
import { columnsOfVersion } from './versions.js';

const KINDS: Readonly<Record<Resource, string>> = { models: 'dbt model', seeds: 'dbt seed', snapshots: 'dbt snapshot' };

/** `isPartial`: a file that cannot be read may say more of it. */
export function readModel(definition: Definition, isPartial: boolean): Asset {
  const { project, resource, name, entry, code, version } = definition;
  const node = entry?.node ?? new Node(undefined, code?.script.path ?? '', 0);
  const own = version?.node;
  const at = code && (!entry || definition.isRival) ? code.script.at : (own?.get('v') ?? node.get('name'));
  const edition = version && `v${version.v}`;
  const config = new Config([
    // A model inherits along its SQL file's path, wherever it is described.
    ...projectLayers(
      project,
      resource,
      code ? [...code.folders, name, edition ?? ''] : resource === 'models' ? [] : [...(entry?.folders ?? []), name],
    ),
    ...entryLayers(node),
    ...(own ? entryLayers(own) : []),
    ...scriptLayer(code?.script),
  ]);
  const setting = <T>(
    found: Valued<Node> | undefined,
    read: (value: Node) => T | undefined,
    fallback: T,
  ): Valued<T | undefined> =>
    found?.value.exists ? { ...found, value: read(found.value) } : { value: fallback, at, implied: true };
  const oneOf =
    (...words: string[]) =>
    (value: Node): boolean | undefined =>
      isTemplated(value.text() ?? '') ? undefined : words.includes(value.text() ?? '');
  const enforced = setting(config.merged('contract').get('enforced'), constantBoolean, false);
  const isPublic = setting(config.get('access'), oneOf('public'), false);
  const isTable = setting(config.get('materialized'), oneOf('table', 'incremental'), false);

  const reading: Reading = {
    project,
    testLayers: testLayers(project, entry?.folders),
    enforcesConstraints: isTable.value !== false,
    problems: entry ? modelSlips(node) : [],
  };
  const overriding = (...keys: string[]): Node =>
    own && keys.some((key) => own.get(key).items().length > 0) ? own : node;
  const ownChecks = [
    ...readChecks(overriding('tests', 'data_tests'), undefined, reading),
    ...readConstraints(overriding('constraints'), undefined, reading),
  ];
  const columnNodes = own ? columnsOfVersion(node, own) : node.get('columns').items();
  const { columns, checks, protections } = readColumns(columnNodes, ownChecks, reading);
  const primaryKey = checks.filter(({ title }) => title === 'primary_key constraint');
  const isEnforced = resource === 'models' && enforced.value === true;
  const meta = config.merged('meta');
  const safeguards: Record<string, Safeguard> = {
    contract: { ...enforced, loss: 'no longer enforces its contract' },
    access: { ...isPublic, loss: 'is no longer public' },
    materialization: {
      ...isTable,
      idle: !checks.some(({ constraint }) => constraint),
      loss: 'is no longer built as a table, so its constraints are not enforced',
    },
  };
  return asset({
    kind: KINDS[resource],
    role: 'model',
    name,
    edition,
    at,
    ...identity(definition, at, isEnforced ? columns.map((column) => column.name).join() : undefined),
    references: referencesOf(definition, node, meta.get('purview_glossary_term')),
    includedBy: project.boundsAt,
    partial: isPartial,
    owner: ownerOf(meta.get('owner')?.value) ?? config.get('group')?.value.text(),
    description: node.get('description').text(),
    tags: config.tags(),
    promise: { ...enforced, value: !isEnforced ? 'none' : version || isPublic.value ? 'public' : 'internal' },
    safeguards,
    enabled: setting(config.get('enabled'), constantBoolean, true),
    retires: day((own?.has('deprecation_date') ? own : node).get('deprecation_date')),
    columns,
    declares: isEnforced && !isPartial && !columns.some((column) => isTemplated(column.name)) ? 'all' : 'some',
    key: primaryKey[0] && { value: primaryKey.flatMap((check) => check.columns), at: primaryKey[0].at },
    code: code?.script ?? (resource === 'models' && !project.isLone ? null : undefined),
    checks,
    marks: config.marks(),
    labelAt: entry ? labelPlace(node) : at,
    protections: [...protections, ...rowFilters(config, name)],
    problems: reading.problems,
  });
}

export function ownerOf(node: Node | undefined): string | undefined {
  return node && (node.texts()[0] ?? node.either('name', 'email').text());
}

function referencesOf({ project, code }: Definition, node: Node, term: Valued<Node> | undefined): Reference[] {
  const relation = node.get('relation');
  const targets = code?.script.targets ?? targetsIn(relation.text() ?? '', () => relation);
  const references = targets.map((target) => toReference(target, project, 'upstream'));
  const to = term?.at.file === node.file && term.at.steps.length > 0 ? term.value.text() : undefined;
  if (term && to && !isTemplated(to)) {
    references.push({
      kind: 'glossary term',
      to,
      at: term.at,
      addresses: [address('glossary term', to)],
      need: 'required',
      meaning: 'binding',
    });
  }
  return references;
}

function rowFilters(config: Config, name: string): Protection[] {
  const filter = config.get('row_access_policy') ?? config.get('row_filter');
  return filter?.value.exists ? [{ kind: 'row filter', name, at: filter.at }] : [];
}
