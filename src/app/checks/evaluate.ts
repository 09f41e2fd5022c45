import type { Result } from '../../engine/result.js';
import { withCommits } from '../git/with-commits.js';
import { policyInputs } from '../github/organisation-policy.js';
import type { JobContext } from '../jobs/job.js';
import { compare } from './comparison.js';
import type { Target } from './record.js';
import type { CommitToCheck } from './targets.js';

export interface Outcome {
  readonly target: Target;
  /** Null where the change touches nothing that could be governed. */
  readonly result: Result | null;
}

/** Checks the commit against each target. Only a lone target is compared through the API, so more cost no more calls. */
export async function evaluate(
  { repository, sha: head }: CommitToCheck,
  targets: readonly Target[],
  context: JobContext,
): Promise<Outcome[]> {
  const { api } = context.github.installation(repository.installation);
  const only = targets.length === 1 ? targets[0] : undefined;
  const comparison = only && (await compare(api, repository, only.kind === 'pull' ? only.branch : only.base, head));
  if (only && comparison?.nothingGoverned) return [{ target: only, result: null }];

  const policy = await policyInputs(api, repository);
  const outcomes: Outcome[] = [];
  for (const target of targets) {
    const wanted =
      target.kind === 'pull'
        ? { head, branch: target.branch, tip: comparison?.tip }
        : { head, branch: 'merge queue', tip: target.base };
    const result = await withCommits(repository, { ...wanted, blobs: comparison?.blobs }, context, (checkout, tip) =>
      context.evaluator.run('check', { checkout, head, tip, mergeBase: comparison?.mergeBase, policy }, context.signal),
    );
    outcomes.push({ target, result });
  }
  return outcomes;
}
