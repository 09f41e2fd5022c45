import { type Asset, type Protection, titleOf } from '../../catalog/asset.js';
import { findColumn } from '../../catalog/column.js';
import { type AssetPair, survives } from '../../catalog/pair.js';
import { type Place, startOf } from '../../syntax/place.js';
import type { ChangeContext, Report, Rule } from '../rule.js';
import { topic } from '../topic.js';
import { MANY, subjectOf } from '../wording.js';

export const protectionRemoved: Rule = {
  id: 'classification/protection-removed',
  level: 'error',
  summary: 'Masking, a row-level security role or filter, or a Purview rule is gone, or a filter became `TRUE()`.',
  exceptions: 'A warning when a hidden search field became retrievable.',
  why: 'People will see data that was kept from them.',
  help: 'Put it back. If it is really no longer needed, ask for a waiver.',
  impact: true,
  absence: true,
  *change(pair, context) {
    const { base, head: asset } = pair;
    const keyOf = (kind: string, name: string): string => `${kind} ${name.toLowerCase()}`;
    const kept = new Map(asset.protections.map((protection) => [keyOf(protection.kind, protection.name), protection]));
    const lost = new Set<Protection>();
    for (const before of base.protections.filter(({ open }) => !open)) {
      const column = before.column === undefined ? undefined : findColumn(base.columns, before.column);
      const survivor = column && context.pairing.after(column);
      const after =
        kept.get(keyOf(before.kind, before.name)) ??
        kept.get(keyOf(before.kind, survivor?.name ?? '')) ??
        renamed(pair, before);
      if (after && !after.open) continue;
      lost.add(before);
      if ((before.within && lost.has(before.within)) || !stillNeeded(before, context)) continue;
      if (!after && !asset.role && movedAway(before, context)) continue;
      if (column && !survivor && survives(pair, column.name) !== true) continue;
      const holder = before.within && kept.get(keyOf(before.within.kind, before.within.name));
      yield report(
        asset,
        before,
        (after ?? survivor ?? holder ?? asset).at,
        after ? 'now lets everything through' : 'was removed',
      );
    }
  },
  *removal(asset, context) {
    // The protections of a dataset go with its data. Those of a file that only protects do not.
    for (const before of asset.role ? [] : asset.protections) {
      if (before.open || before.within || !stillNeeded(before, context) || movedAway(before, context)) continue;
      yield report(asset, before, startOf(asset.at.file), 'was removed');
    }
  },
};

/** The same protection under a new name. */
function renamed({ base, head }: AssetPair, { kind, effect }: Protection): Protection | undefined {
  if (effect === undefined) return undefined;
  return head.protections.find(
    (other) =>
      other.kind === kind && other.effect === effect && !base.protections.some(({ name }) => name === other.name),
  );
}

function stillNeeded({ guards }: Protection, { base, head, pairing }: ChangeContext): boolean {
  return (
    guards === undefined || guards.some((known) => head.at(known).length > 0 || base.at(known).some(pairing.after))
  );
}

function movedAway({ kind, name, guards }: Protection, { pairing }: ChangeContext): boolean {
  const others = [...pairing.added, ...pairing.changed.map(({ head }) => head)];
  return (
    !guards &&
    others.some(({ protections }) =>
      protections.some((other) => other.kind === kind && other.name === name && !other.open),
    )
  );
}

function report(asset: Asset, { kind, name, soft, at: was }: Protection, at: Place, what: string): Report {
  return {
    asset,
    subject: subjectOf(asset, { name }),
    stake: [kind, what],
    at,
    related: [was],
    message: `The ${kind} ${kind === 'masking' ? 'of ' : ''}${name} in ${titleOf(asset)} ${what}.`,
    level: soft ? 'warning' : undefined,
    follows: [topic(asset, 'gone')],
    group: {
      item: `${kind} ${name}`,
      from: MANY,
      message: (count, list) => `${count} protections were removed from ${titleOf(asset)}: ${list}.`,
    },
  };
}
