import type { Probot } from 'probot';
import { pullToCheck } from '../checks/targets.js';
import { checkCommit } from '../jobs/check-commit.js';
import { work } from '../jobs/job.js';
import { repositoryOf, type Submit } from './event.js';

export function onPullRequest(probot: Probot, submit: Submit): void {
  probot.on(
    // Closing one pull request may lift its verdict from another with the same head.
    [
      'pull_request.opened',
      'pull_request.synchronize',
      'pull_request.reopened',
      'pull_request.edited',
      'pull_request.closed',
    ],
    async ({ id, payload }) => {
      if (payload.action === 'edited' && !payload.changes.base) return;
      await submit(id, work(checkCommit, pullToCheck(repositoryOf(payload), payload.pull_request)));
    },
  );
}
