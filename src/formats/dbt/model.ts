import { type Asset, asset, type Protection, type Safeguard } from '../../catalog/asset.js';
import { address, type Reference } from '../../catalog/entry.js';
import type { Valued } from '../../catalog/valued.js';
import { Node } from '../../syntax/node.js';
import type { Place } from '../../syntax/place.js';
import { constantBoolean } from '../marks.js';
import { isTemplated } from '../problems.js';
import { day } from '../quantities.js';
import { labelPlace, readColumns } from './columns.js';
import { Config, entryLayers, projectLayers, scriptLayer, testLayers } from './config.js';
import type { Definition } from './definitions.js';
import { identity } from './identity.js';
import type { Resource } from './projects.js';
import { ProjectCode } from './script.js';
import { modelSlips } from './slips.js';
import { targetsIn, toReference } from './targets.js';
import { type Reading, readChecks, readConstraints } from './tests.js';
import { columnsOfVersion } from './versions.js';

const KINDS: Readonly<Record<Resource, string>> = { models: 'dbt model', seeds: 'dbt seed', snapshots: 'dbt snapshot' };

const LOSSES = {
  contract: 'no longer enforces its contract',
  access: 'is no longer public',
  materialization: 'is no longer built as a table, so its constraints are not enforced',
};

/** `isPartial`: a file that cannot be read may say more of it. */
export function readModel(definition: Definition, isPartial: boolean): Asset {
  const { project, resource, name, entry, code, version } = definition;
  const node = entry?.node ?? new Node(undefined, code?.script.path ?? '', 0);
  const own = version?.node;
  const at = code && (!entry || definition.isRival) ? code.script.at : (own?.get('v') ?? node.get('name'));
  const config = configOf(definition, node);
  const contract = safeguard(config.merged('contract').get('enforced'), constantBoolean, at, LOSSES.contract);
  const access = safeguard(config.get('access'), isPublic, at, LOSSES.access);
  const materialization = safeguard(config.get('materialized'), isTable, at, LOSSES.materialization);
  const enabled = config.get('enabled');

  const problems = entry ? modelSlips(node) : [];
  const reading: Reading = {
    project,
    testLayers: testLayers(project, entry?.folders),
    enforcesConstraints: materialization.value !== false,
    problems,
  };
  const ownChecks = readChecks(overriding(node, own, 'tests', 'data_tests'), undefined, reading).concat(
    readConstraints(overriding(node, own, 'constraints'), undefined, reading),
  );
  const { columns, checks, protections } = readColumns(
    own ? columnsOfVersion(node, own) : node.get('columns').items(),
    ownChecks,
    reading,
  );
  materialization.idle = !checks.some(({ constraint }) => constraint);
  const primaryKey = checks.filter(({ title }) => title === 'primary_key constraint');
  const isEnforced = resource === 'models' && contract.value === true;
  const meta = config.merged('meta');
  const { keys, likeness, nameScope, addresses } = identity(
    definition,
    at,
    isEnforced ? columns.map((column) => column.name).join() : undefined,
  );
  return asset({
    kind: KINDS[resource],
    role: 'model',
    name,
    edition: version && `v${version.v}`,
    at,
    keys,
    likeness,
    nameScope,
    addresses,
    references: referencesOf(definition, node, meta.get('purview_glossary_term')),
    includedBy: project.boundsAt,
    partial: isPartial,
    owner: ownerOf(meta.get('owner')?.value) ?? config.get('group')?.value.text(),
    description: node.textOf('description'),
    tags: config.tags(),
    promise: { at: contract.at, value: !isEnforced ? 'none' : version || access.value ? 'public' : 'internal' },
    safeguards: { contract, access, materialization },
    enabled: enabled?.value.exists
      ? { value: constantBoolean(enabled.value), at: enabled.at, inherited: enabled.inherited }
      : { value: true, at },
    retires: day((own?.has('deprecation_date') ? own : node).get('deprecation_date')),
    columns,
    declares: isEnforced && !isPartial && !columns.some((column) => isTemplated(column.name)) ? 'all' : 'some',
    key: primaryKey[0] && { value: primaryKey.flatMap((check) => check.columns), at: primaryKey[0].at },
    code: code ? new ProjectCode(code.script, project) : resource === 'models' && !project.isLone ? null : undefined,
    checks,
    marks: config.marks(meta),
    labelAt: entry ? labelPlace(node) : at,
    protections: protections.concat(rowFilters(config, name)),
    problems,
  });
}

/** A model inherits along its SQL file's path, wherever it is described. A seed has only its description's. */
function configOf({ project, resource, name, entry, code, version }: Definition, node: Node): Config {
  const folders = code?.folders ?? (resource === 'models' ? undefined : entry?.folders);
  const path = folders?.concat(name, version ? `v${version.v}` : []) ?? [];
  return new Config(
    projectLayers(project, resource, path).concat(
      entryLayers(node),
      version ? entryLayers(version.node) : [],
      scriptLayer(code?.script),
    ),
  );
}

/** Each is off unless it is set. */
function safeguard(
  setting: Valued<Node> | undefined,
  read: (node: Node) => boolean | undefined,
  at: Place,
  loss: string,
): Safeguard & { idle: boolean } {
  const written = setting?.value.exists ? setting : undefined;
  return {
    value: written ? read(written.value) : false,
    at: written?.at ?? at,
    inherited: written?.inherited,
    loss,
    idle: false,
  };
}

function isOneOf(...words: string[]): (node: Node) => boolean | undefined {
  return (node) => (isTemplated(node.text() ?? '') ? undefined : words.includes(node.text() ?? ''));
}

const isPublic = isOneOf('public');
const isTable = isOneOf('table', 'incremental');

/** A version's own list replaces the model's. */
function overriding(model: Node, version: Node | undefined, ...keys: string[]): Node {
  return version && keys.some((key) => version.get(key).items().length > 0) ? version : model;
}

export function ownerOf(node: Node | undefined): string | undefined {
  return node && (node.texts()[0] ?? node.either('name', 'email').text());
}

/** A snapshot that is written in YAML names what it reads there. */
function referencesOf({ project }: Definition, node: Node, term: Valued<Node> | undefined): Reference[] {
  const relation = node.get('relation');
  const targets = relation.exists ? targetsIn(relation.text() ?? '', () => relation) : [];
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
