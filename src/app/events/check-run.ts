import type { Probot } from 'probot';
import { CHECK_NAME } from '../checks/check-run.js';
import { checkCommit } from '../jobs/check-commit.js';
import { work } from '../jobs/job.js';
import { repositoryOf, type Submit } from './event.js';

export function onCheckRun(probot: Probot, submit: Submit): void {
  probot.on('check_run.rerequested', async ({ id, payload }) => {
    const { name, head_sha: sha } = payload.check_run;
    if (name === CHECK_NAME) await submit(id, work(checkCommit, { repository: repositoryOf(payload), sha, rerun: id }));
  });
}
