import type { Probot } from 'probot';
import { pullOfButton } from '../checks/button.js';
import { CHECK_NAME } from '../checks/check-run.js';
import { answerRequest } from '../jobs/answer-request.js';
import { checkCommit } from '../jobs/check-commit.js';
import { work } from '../jobs/job.js';
import { repositoryOf, type Submit } from './event.js';

export function onCheckRun(probot: Probot, submit: Submit): void {
  probot.on('check_run.rerequested', async ({ id, payload }) => {
    const { name, head_sha: sha } = payload.check_run;
    if (name === CHECK_NAME) await submit(id, work(checkCommit, { repository: repositoryOf(payload), sha, rerun: id }));
  });

  probot.on('check_run.requested_action', async ({ id, payload }) => {
    const { check_run: run, sender } = payload;
    const pull = pullOfButton(payload.requested_action?.identifier);
    if (run.name !== CHECK_NAME || pull === undefined || sender.type === 'Bot') return;
    const origin = { kind: 'button', sha: run.head_sha } as const;
    const request = { pull, id, user: sender.login, commands: [{ name: 'fix', rules: [] }], origin } as const;
    await submit(id, work(answerRequest, { repository: repositoryOf(payload), ...request }));
  });
}
