import type { Probot } from 'probot';
import { checkCommit } from '../jobs/check-commit.js';
import { work } from '../jobs/job.js';
import { repositoryOf, type Submit } from './event.js';

export function onMergeGroup(probot: Probot, submit: Submit): void {
  probot.on('merge_group.checks_requested', ({ id, payload }) => {
    const { head_sha: sha, base_sha: queueBase, head_ref: ref } = payload.merge_group;
    // The branch's name is all that tells whose entry it is.
    const queuePull = Number(/\/pr-(\d+)-\w+$/.exec(ref)?.[1]) || undefined;
    return submit(id, work(checkCommit, { repository: repositoryOf(payload), sha, queueBase, queuePull }));
  });
}
