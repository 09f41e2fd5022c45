import { type Asset, isPromised } from '../../catalog/asset.js';
import { type Check, isActive } from '../../catalog/check.js';
import { findColumn, foldName } from '../../catalog/column.js';
import { groupBy } from '../../catalog/grouping.js';
import type { AssetPair, Pair } from '../../catalog/pair.js';
import { survives } from '../../catalog/survival.js';
import type { Place } from '../../syntax/place.js';
import type { ChangeContext } from '../rule.js';
import { weakenings } from './weakenings.js';

interface Fate {
  readonly lost: Check[];
  readonly weakened: Pair<Check>[];
}

const fates = new WeakMap<AssetPair, Fate>();

/** Checks that are gone or switched off, apart from those that went with their column. */
export function lostChecks(pair: AssetPair, context: ChangeContext): Check[] {
  return fateOf(pair, context).lost;
}

export function weakenedChecks(pair: AssetPair, context: ChangeContext): Pair<Check>[] {
  return fateOf(pair, context).weakened;
}

export function checkTitle({ title, columns }: Check): string {
  return columns.length > 0 ? `${title} on ${columns.join(', ')}` : title;
}

/** The nearest thing to a lost check that head still has. */
export function whereItWas({ base, head }: AssetPair, check: Check, { pairing }: ChangeContext): Place {
  const disabled = head.checks.find(
    (other) =>
      !isActive(other) &&
      other.kind === check.kind &&
      other.id === check.id &&
      other.columns.join() === check.columns.join(),
  );
  const column = check.columns.length === 1 ? findColumn(base.columns, check.columns[0] as string) : undefined;
  return disabled?.enabled?.at ?? ((column && pairing.after(column)) ?? head).at;
}

function fateOf(pair: AssetPair, context: ChangeContext): Fate {
  const fate = fates.get(pair) ?? judge(pair, context);
  fates.set(pair, fate);
  return fate;
}

/** A key that points at a dataset is still the same key when that dataset is renamed. */
function isSameVariant(pair: AssetPair, { base, head }: Pair<Check>, context: ChangeContext): boolean {
  if (base.variant === head.variant) return true;
  if (!base.constraint || !base.target || !head.target) return false;
  const targets = new Set<Asset | undefined>(context.head.candidates(pair.head, head.target));
  return context.base.candidates(pair.base, base.target).some((target) => targets.has(context.pairing.after(target)));
}

function judge(pair: AssetPair, context: ChangeContext): Fate {
  const { base, head } = pair;
  const { pairing } = context;
  const fate: Fate = { lost: [], weakened: [] };
  if (base.checks.length === 0 || head.enabled?.value === false || (base.code && !head.code)) return fate;
  const undeclared = new Set(pair.undeclared.map(({ name }) => foldName(name)));
  const carried = (name: string): string => {
    const column = findColumn(base.columns, name);
    return foldName((column && pairing.after(column)?.name) ?? name);
  };
  const keyOf = ({ kind, anyOrder }: Check, columns: string[]): string =>
    `${kind} ${(kind === 'unique' || anyOrder ? columns.sort() : columns).join()}`;
  const live = head.checks.filter(isActive);
  const alike = groupBy(live, (check) => keyOf(check, check.columns.map(foldName)));
  const named = groupBy(live, ({ id }) => id);
  const uniques = live.filter(({ kind, columns }) => kind === 'unique' && columns.length > 0);
  const kept = new Set<Check>();
  const unmet: [Check, Check[]][] = [];
  for (const check of base.checks.filter(isActive)) {
    const columns = check.columns.map(carried);
    // Uniqueness of fewer columns implies uniqueness of more.
    const implying =
      check.kind === 'unique'
        ? uniques.filter((other) => other.columns.every((name) => columns.includes(foldName(name))))
        : [];
    const heirs = [
      ...(named.get(check.id as string) ?? []),
      ...(alike.get(keyOf(check, columns)) ?? []),
      ...implying,
    ].filter((other) => !(check.constraint && isPromised(base)) || other.constraint);
    const equal = heirs.find(
      (other) =>
        isSameVariant(pair, { base: check, head: other }, context) &&
        weakenings({ base: check, head: other }).length === 0,
    );
    if (equal) kept.add(equal);
    else unmet.push([check, heirs]);
  }
  const variants = new Set(base.checks.map(({ id, variant }) => `${id} ${variant}`));
  // One named check may be read as several parts, and a part that is new may stand for any that are gone.
  const rewritten = new Set(
    live.filter(({ id, variant }) => id && !variants.has(`${id} ${variant}`)).map(({ id }) => id),
  );
  for (const [check, heirs] of unmet) {
    const free = heirs.filter((other) => !kept.has(other));
    // A check whose pattern or expression was rewritten may ask more or less. That is unknown.
    const heir = free.find((other) => other.variant === check.variant) ?? (check.constraint ? undefined : free[0]);
    const gone = check.columns.some((name) => undeclared.has(foldName(name)) && survives(pair, name) !== true);
    const rekeyed =
      check.kind === 'unique' && !check.constraint ? uniques.find((other) => !kept.has(other)) : undefined;
    if (heir) {
      kept.add(heir);
      if (weakenings({ base: check, head: heir }).length > 0) fate.weakened.push({ base: check, head: heir });
    } else if (rekeyed) {
      kept.add(rekeyed);
      if (check.columns.every((name) => rekeyed.columns.map(foldName).includes(carried(name))))
        fate.weakened.push({ base: check, head: rekeyed });
    } else if (!gone && !head.hidesChecks && (check.constraint || !rewritten.has(check.id))) fate.lost.push(check);
  }
  return fate;
}
