import type { Protection } from '../../catalog/asset.js';
import { type Check, isActive } from '../../catalog/check.js';
import { type Column, foldName } from '../../catalog/column.js';
import { groupBy } from '../../catalog/grouping.js';
import type { Mark } from '../../catalog/labels.js';
import type { Node } from '../../syntax/node.js';
import type { Place } from '../../syntax/place.js';
import { masking } from '../masking.js';
import { readType } from '../problems.js';
import { Config, propertyLayer } from './config.js';
import { columnSlips } from './slips.js';
import { type Reading, readChecks, readConstraints } from './tests.js';

export interface Described {
  readonly columns: Column[];
  readonly checks: Check[];
  readonly protections: Protection[];
}

const LABEL_KEYS = ['meta', 'config', 'tags', 'policy_tags', 'databricks_tags', 'column_mask'];
const CHECK_KEYS = ['tests', 'data_tests', 'constraints'];
const IN_META = ['meta', 'classification'];
const IN_CONFIG = ['config', ...IN_META];
const NO_MARKS: readonly Mark[] = [];
const MASKING_KEYS = ['masking', 'masking_policy', 'mask'];

/** A dataset's columns, with their checks added to those of the dataset itself. */
export function readColumns(nodes: readonly Node[], ownChecks: readonly Check[], reading: Reading): Described {
  const named = nodes.filter((node) => node.textOf('name') !== undefined);
  const checks = [...ownChecks];
  for (const node of named) {
    if (!CHECK_KEYS.some((key) => node.has(key))) continue;
    const name = node.get('name').text();
    checks.push(...readChecks(node, name, reading), ...readConstraints(node, name, reading));
  }
  const onColumn = groupBy(checks, (check) =>
    check.columns.length === 1 && isActive(check) && !check.filter ? foldName(check.columns[0] as string) : undefined,
  );
  const protections: Protection[] = [];
  const columns = named.map((node): Column => {
    const at = node.get('name');
    const name = at.text() as string;
    const own = onColumn.size > 0 ? onColumn.get(foldName(name)) : undefined;
    const required = own?.find(
      ({ kind, bounds }) =>
        kind === 'not_null' && !bounds.some((bound) => bound.name === 'mostly' && bound.value !== 1),
    );
    // Most columns have only a name and a description.
    const isBare = node.keys().every((key) => key === 'name' || key === 'description');
    if (!isBare) reading.problems.push(...columnSlips(node));
    return {
      name,
      at,
      description: node.textOf('description'),
      type: node.has('data_type') ? readType(node.get('data_type'), 'sql', reading.problems) : undefined,
      nullable: required && { value: false, at: required.at },
      values: own?.find(({ values }) => values)?.values,
      marks: !isBare && LABEL_KEYS.some((key) => node.has(key)) ? readLabels(node, name, protections) : NO_MARKS,
      labelAt: labelPlace(node),
    };
  });
  return { columns, checks, protections };
}

/** Beside the `meta` that is already there. */
export function labelPlace(node: Node): Place {
  return node.below(node.has('config') && !node.has('meta') ? IN_CONFIG : IN_META);
}

function readLabels(node: Node, name: string, protections: Protection[]): Mark[] {
  const config = new Config([propertyLayer(node), propertyLayer(node.get('config'))]);
  const meta = config.merged('meta');
  const mask = MASKING_KEYS.map((key) => meta.get(key)).find(Boolean) ?? config.get('column_mask');
  if (mask) protections.push(...masking(mask.value, name));
  // A policy tag is an opaque id, often Jinja. Only its presence says anything.
  const [policyTag] = config.get('policy_tags')?.value.oneOrMany() ?? [];
  return [
    ...config.marks(meta),
    ...(policyTag ? [{ text: 'policy_tags', at: policyTag, form: 'opaque' } as const] : []),
  ];
}
