import { groupBy } from '../../catalog/grouping.js';
import { rank } from '../../catalog/level.js';
import type { Governance } from '../../policy/governance.js';
import { highestLevel, MOST_EXAMPLES } from '../backtest/tally.js';
import { daysBetween } from '../days.js';
import type { Fleet } from './fleet.js';
import { type ExpiringWaiver, type Plan, READINESS, type RepositoryRow, type RuleRow } from './result.js';
import { listWaivers } from './survey.js';
import { waveNotes, waveRows } from './waves.js';

/** A waiver is about to expire when it has this many days left, or fewer. */
export const NOTICE_DAYS = 30;

/** The whole organisation's figures. `governance` is its policy, with no repository's. */
export function summarise(fleet: Fleet, governance: Governance, rows: readonly RepositoryRow[], last: number): Plan {
  const blocked = (row: RepositoryRow): number => row.survey?.history.blocked ?? 0;
  const repositories = rows.toSorted(
    (a, b) =>
      READINESS.indexOf(a.readiness) - READINESS.indexOf(b.readiness) ||
      blocked(b) - blocked(a) ||
      a.name.localeCompare(b.name, 'en'),
  );
  const surveys = repositories.flatMap(({ survey }) => survey ?? []);
  const days = groupBy(
    surveys.flatMap((survey) => survey.days),
    ({ day }) => day,
  );
  return {
    version: 1,
    organisation: fleet.name,
    policy: fleet.policy?.origin ?? null,
    day: governance.parts.today,
    last,
    notes: waveNotes(fleet, governance),
    readiness: Object.fromEntries(
      READINESS.map((readiness) => [readiness, rows.filter((row) => row.readiness === readiness).length]),
    ) as Plan['readiness'],
    history: sums(
      surveys.map(({ history }) => history),
      ['commits', 'checked', 'blocked', 'unchecked'],
    ),
    days: [...days]
      .map(([day, counts]) => ({ day, ...sums(counts, ['checked', 'blocked']) }))
      .sort((a, b) => a.day.localeCompare(b.day)),
    labels: sums(
      surveys.map(({ labels }) => labels),
      ['datasets', 'labelledDatasets', 'columns', 'labelledColumns', 'sensitiveColumns'],
    ),
    waves: waveRows(governance, repositories),
    rules: ruleRows(repositories),
    expiringWaivers: expiringWaivers(governance, repositories),
    repositories,
  };
}

export function sums<K extends string>(
  items: readonly Readonly<Record<NoInfer<K>, number>>[],
  keys: readonly K[],
): Record<K, number> {
  const entries = keys.map((key) => [key, items.reduce((sum, item) => sum + item[key], 0)]);
  return Object.fromEntries(entries);
}

function ruleRows(rows: readonly RepositoryRow[]): RuleRow[] {
  const impacts = rows.flatMap(({ name, survey }) => (survey?.rules ?? []).map((impact) => ({ ...impact, name })));
  return [...groupBy(impacts, ({ rule }) => rule)]
    .map(([rule, found]) => ({
      rule,
      level: highestLevel(found),
      repositories: found.length,
      ...sums(found, ['blocked', 'commits', 'standing']),
      examples: found
        .toSorted((a, b) => b.blocked - a.blocked)
        .slice(0, MOST_EXAMPLES)
        .flatMap(({ name, examples }) => examples.slice(0, 1).map((example) => ({ repository: name, ...example }))),
    }))
    .sort((a, b) => b.blocked - a.blocked || rank(b.level) - rank(a.level) || b.repositories - a.repositories);
}

/** Those that have expired are listed too, since they are still written in a policy and no longer hold. */
function expiringWaivers({ parts }: Governance, rows: readonly RepositoryRow[]): ExpiringWaiver[] {
  return [
    ...listWaivers(parts.organisation).map((waiver) => ({ repository: null, ...waiver })),
    ...rows.flatMap(({ name, survey }) => (survey?.waivers ?? []).map((waiver) => ({ repository: name, ...waiver }))),
  ]
    .map((waiver) => ({ ...waiver, daysLeft: daysBetween(parts.today, waiver.until) }))
    .filter(({ daysLeft }) => daysLeft <= NOTICE_DAYS)
    .sort((a, b) => Number(a.daysLeft < 0) - Number(b.daysLeft < 0) || Math.abs(a.daysLeft) - Math.abs(b.daysLeft));
}
