import { groupBy } from '../../catalog/grouping.js';
import { rank } from '../../catalog/level.js';
import type { Sighting } from '../sighting.js';
import type { ReplayedCommit, RuleHistory, Totals } from './result.js';

export const MOST_EXAMPLES = 3;

export function totalsOf(commits: readonly ReplayedCommit[]): Totals {
  const count = (...verdicts: ReplayedCommit['verdict'][]): number =>
    commits.filter(({ verdict }) => verdicts.includes(verdict)).length;
  return {
    commits: commits.length,
    checked: count('blocked', 'passed'),
    blocked: count('blocked'),
    unchecked: count('unchecked'),
  };
}

export function byRule(commits: readonly ReplayedCommit[]): RuleHistory[] {
  const all = commits.flatMap(({ id, findings }) => findings.map((finding) => ({ ...finding, commit: id })));
  return [...groupBy(all, ({ rule }) => rule)]
    .map(([rule, found]): RuleHistory => {
      const sternestFirst = found.toSorted((a, b) => weight(b) - weight(a));
      const oneACommit = [...groupBy(sternestFirst, ({ commit }) => commit).values()].flatMap((of) => of.slice(0, 1));
      return {
        rule,
        level: highestLevel(found),
        blocked: oneACommit.filter(({ blocking }) => blocking).length,
        commits: oneACommit.length,
        findings: found.length,
        waived: found.filter(({ waived }) => waived).length,
        examples: oneACommit
          .filter(({ waived }) => !waived)
          .slice(0, MOST_EXAMPLES)
          .map(({ commit, level, path, line, message }) => ({ commit, level, path, line, message })),
      };
    })
    .sort((a, b) => b.blocked - a.blocked || rank(b.level) - rank(a.level) || b.commits - a.commits);
}

/** Of at least one. */
export function highestLevel(found: readonly Pick<Sighting, 'level'>[]): Sighting['level'] {
  return found.map(({ level }) => level).reduce((a, b) => (rank(b) > rank(a) ? b : a));
}

function weight({ waived, level }: Sighting): number {
  return waived ? 0 : rank(level);
}
