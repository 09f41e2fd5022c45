import type { Probot } from 'probot';
import { checkCommit } from '../jobs/check-commit.js';
import { work } from '../jobs/job.js';
import { repositoryOf, type Submit } from './event.js';

export function onCheckSuite(probot: Probot, submit: Submit): void {
  probot.on('check_suite.rerequested', ({ id, payload }) =>
    submit(id, work(checkCommit, { repository: repositoryOf(payload), sha: payload.check_suite.head_sha, rerun: id })),
  );
}
