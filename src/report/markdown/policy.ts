import type { Layer, PolicySummary } from '../../policy/summary.js';
import { code, firstOf, table, text } from './inline.js';

const MAX_ROWS = 50;
const LAYER_NAMES: Readonly<Record<Layer, string>> = {
  preset: 'preset',
  organisation: 'organisation',
  rollout: 'organisation rollout',
  repository: 'repository',
  lock: 'organisation lock',
};

export function policyChanges({ changes }: PolicySummary): string | undefined {
  if (changes.length === 0) return undefined;
  const loosensFirst = changes.toSorted((a, b) => a.direction.localeCompare(b.direction));
  const items = firstOf(
    loosensFirst,
    MAX_ROWS,
    (change) => `**${change.direction === 'loosens' ? 'Loosens' : 'Tightens'}:** ${text(change.description)}`,
    String,
  );
  return [
    '### Policy changes',
    'These apply once the change is merged. It was checked under the policy as it stands.',
    items.map((item) => `- ${item}`).join('\n'),
  ].join('\n\n');
}

export function policySettings({ settings }: PolicySummary): string | undefined {
  if (settings.length === 0) return undefined;
  const rows = firstOf(
    settings,
    MAX_ROWS,
    (setting) => [code(setting.key), code(setting.value), LAYER_NAMES[setting.layer]],
    (more) => [more, '', ''],
  );
  const body = table(['Setting', 'Value', 'Set by'], rows);
  return `<details><summary>Policy in force</summary>\n\n${body}\n\n</details>`;
}
