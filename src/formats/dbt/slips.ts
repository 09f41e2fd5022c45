import type { Problem } from '../../catalog/asset.js';
import type { Node } from '../../syntax/node.js';
import { nearMisses } from '../problems.js';

const COLUMN_KEYS = ['tests', 'data_tests', 'data_type', 'constraints', 'meta', 'tags', 'policy_tags', 'config'];
const MODEL_KEYS = [
  'columns',
  'tests',
  'data_tests',
  'constraints',
  'config',
  'meta',
  'versions',
  'access',
  'deprecation_date',
];
const HARMLESS = ['name', 'description', 'quote', 'docs', 'version', 'data_test_type'];
const NOT_CONFIG = ['columns', 'tests', 'data_tests', 'constraints'];

export function columnSlips(column: Node): Problem[] {
  return [...nearMisses(column, COLUMN_KEYS, HARMLESS), ...underConfig(column)];
}

export function modelSlips(model: Node): Problem[] {
  const slips = nearMisses(model, MODEL_KEYS, HARMLESS);
  if (model.has('config')) {
    const config = model.get('config');
    slips.push(
      ...nearMisses(config, ['contract', 'enabled'], ['tags', 'meta']),
      ...nearMisses(config.get('contract'), ['enforced']),
      ...underConfig(model),
    );
  }
  if (model.has('contract') && model.at('contract', 'enforced').exists)
    slips.push(misplaced(model.get('contract'), model, 'Move it under "config".'));
  return slips;
}

export function fileSlips(root: Node): Problem[] {
  return nearMisses(root, ['models', 'sources', 'seeds', 'snapshots', 'exposures']);
}

function underConfig(holder: Node): Problem[] {
  if (!holder.has('config')) return [];
  const config = holder.get('config');
  return NOT_CONFIG.filter((key) => config.get(key).isList).map((key) =>
    misplaced(config.get(key), holder, 'Move it out of "config", one level up.'),
  );
}

function misplaced(at: Node, holder: Node, help: string): Problem {
  const name = holder.get('name').text();
  return {
    kind: 'suspect-key',
    at,
    message: `dbt does not read "${at.step}" at this place in ${name}.`,
    help,
    signature: `${name} misplaced ${at.step}`,
    hides: true,
  };
}
