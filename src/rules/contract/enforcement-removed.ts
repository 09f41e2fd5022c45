import { isPromised, titleOf } from '../../catalog/asset.js';
import type { AssetPair } from '../../catalog/pair.js';
import { placeKey } from '../../syntax/place.js';
import { blame } from '../blame.js';
import { BREACH_LEVELS, breach } from '../breach.js';
import { checkTitle, lostChecks, whereItWas } from '../quality/check-pairs.js';
import type { ChangeContext, Report, Rule } from '../rule.js';
import { topic } from '../topic.js';
import { capitalise, MANY, subjectOf } from '../wording.js';

export const enforcementRemoved: Rule = {
  id: 'contract/enforcement-removed',
  level: 'error',
  summary:
    'A dbt contract is no longer enforced or loses a constraint, or a promised dataset leaves governance: its header is stripped, it moves to an ignored path, or it is no longer public.',
  exceptions: BREACH_LEVELS,
  why: 'From now on the promise can be broken and nothing will stop it.',
  help: 'Keep it enforced.',
  impact: true,
  absence: true,
  *change(pair, context) {
    const { base, head: asset } = pair;
    if (!isPromised(base) || base.enabled?.value === false || base.code === null) return;
    const lost = Object.entries(base.safeguards ?? {}).find(
      ([name, { value, idle }]) => value && !idle && asset.safeguards?.[name]?.value !== true,
    );
    // A model whose whole description is gone loses its settings with its columns.
    const undescribed =
      asset.columns.length === 0 ? base.columns.slice(0, 1).map(({ name }) => topic(asset, 'column', name)) : [];
    const chain = {
      causes: [topic(asset, 'promise')],
      follows: [...(asset.parent ? [topic(asset.parent, 'promise')] : []), ...undescribed],
    };
    if (lost) {
      const [name, before] = lost;
      const after = asset.safeguards?.[name];
      const shared = after?.inherited ? after : before.inherited && after?.at === asset.at ? before : undefined;
      const loss =
        after && after.value === undefined ? `${before.loss} for certain, as that now depends on Jinja` : before.loss;
      yield {
        asset,
        subject: base.name,
        stake: [name],
        ...blame(pair, before, after),
        message: `${capitalise(titleOf(asset.name ? asset : base))} ${loss}.`,
        ...chain,
        group: shared && {
          key: `${name} ${placeKey(shared.at)}`,
          item: asset.name,
          acrossLevels: true,
          message: (count, list) => `Each of ${count} models ${loss}: ${list}.`,
        },
        ...breach(base, context, 'Put the setting back'),
      };
    } else if (context.isIgnored(asset.at.file) && !context.isIgnored(base.at.file)) {
      const message = `${capitalise(titleOf(asset))} moved to ${asset.at.file}, which the policy ignores.`;
      yield {
        asset,
        subject: base.name,
        stake: ['ignored'],
        at: asset.at,
        message,
        ...chain,
        ...breach(base, context, 'Keep it on a governed path'),
      };
    }
    yield* lostConstraints(pair, context);
  },
};

function* lostConstraints(pair: AssetPair, context: ChangeContext): Generator<Report> {
  const { base, head: asset } = pair;
  for (const check of lostChecks(pair, context).filter(({ constraint }) => constraint)) {
    yield {
      asset,
      subject: subjectOf(base, check.columns.length === 1 ? { name: check.columns[0] as string } : undefined),
      stake: [check.title, check.columns, check.variant],
      at: whereItWas(pair, check, context),
      message: `${capitalise(titleOf(asset))} lost the ${checkTitle(check)}.`,
      causes: check.kind === 'unique' ? [topic(asset, 'constraint')] : [],
      follows: [topic(asset, 'promise'), ...(check.kind === 'unique' ? [topic(asset, 'key')] : [])],
      group: {
        item: checkTitle(check),
        from: MANY,
        message: (count, list) => `${capitalise(titleOf(asset))} lost ${count} constraints: ${list}.`,
      },
      ...breach(base, context, 'Keep the constraint'),
    };
  }
}
