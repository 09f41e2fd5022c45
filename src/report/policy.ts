import { rank } from '../catalog/level.js';
import type { Choice } from '../policy/file.js';
import type { Governance } from '../policy/governance.js';
import type { Policy } from '../policy/policy.js';
import { summarise } from '../policy/settings.js';
import type { Layer, PolicySummary } from '../policy/summary.js';
import type { Rule } from '../rules/rule.js';
import { type Colours, table } from './terminal.js';

export interface PolicyData extends PolicySummary {
  readonly version: 1;
  readonly rules: readonly {
    readonly id: string;
    readonly level: Choice;
    readonly layer: Layer;
    readonly locked: boolean;
  }[];
}

/** The effective policy, and each rule's level outside any override. */
export function policyData(governance: Governance): PolicyData {
  const { effective, floor } = governance;
  const under = (policy: Policy, rule: Rule): { level: Rule['level']; layer: Layer } => {
    const { choice, layer } = policy.choice(rule.id);
    const defining = policy.layers.findLast(({ file }) => file.custom.includes(rule))?.layer;
    return choice === 'default'
      ? { level: rule.level, layer: layer === 'preset' ? (defining ?? layer) : layer }
      : { level: choice, layer };
  };
  const rules = effective.rules.map((rule) => {
    const locked = governance.isLocked(rule.id);
    const own = under(effective, rule);
    const least = locked && floor ? under(floor, floor.rules.find(({ id }) => id === rule.id) ?? rule).level : 'off';
    return {
      id: rule.id,
      ...(locked && rank(least) >= rank(own.level) ? { level: least, layer: 'lock' as const } : own),
      locked,
    };
  });
  return { version: 1, ...summarise(governance), rules };
}

export function policyText({ settings, rules, enforceFrom }: PolicyData, paint: Colours): string {
  const block = (heading: string[], rows: string[][]): string[] =>
    table([heading, ...rows]).map((line, index) => (index === 0 ? paint.bold(line) : line));
  const shown = settings.map(({ key, value, layer }) => [
    key,
    layer,
    key === 'mode' && enforceFrom ? `${value}, then enforce from ${enforceFrom}` : value,
  ]);
  return [
    ...block(['Setting', 'Set by', 'Value'], shown),
    '',
    ...block(
      ['Rule', 'Set by', 'Level'],
      rules.map(({ id, layer, level }) => [id, layer, level]),
    ),
  ].join('\n');
}
