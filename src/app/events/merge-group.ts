import type { Probot } from 'probot';
import { checkCommit } from '../jobs/check-commit.js';
import { work } from '../jobs/job.js';
import { repositoryOf, type Submit } from './event.js';

export function onMergeGroup(probot: Probot, submit: Submit): void {
  probot.on('merge_group.checks_requested', ({ id, payload }) => {
    const { head_sha: sha, base_sha: queueBase } = payload.merge_group;
    return submit(id, work(checkCommit, { repository: repositoryOf(payload), sha, queueBase }));
  });
}
