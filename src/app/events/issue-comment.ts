import type { Probot } from 'probot';
import { commandsIn } from '../commands/parse.js';
import { claimsField } from '../conversation/seal.js';
import { answerRequest } from '../jobs/answer-request.js';
import { work } from '../jobs/job.js';
import { recheckPull } from '../jobs/recheck-pull.js';
import { repositoryOf, type Submit } from './event.js';

export function onIssueComment(probot: Probot, submit: Submit): void {
  probot.on('issue_comment.created', async ({ id, payload }) => {
    const { issue, comment } = payload;
    if (!issue.pull_request || !comment.user || comment.user.type === 'Bot') return;
    const commands = commandsIn(comment.body);
    if (commands.length === 0) return;
    const origin = { kind: 'comment', createdAt: comment.created_at } as const;
    const request = { pull: issue.number, id: String(comment.id), user: comment.user.login, commands, origin };
    await submit(id, work(answerRequest, { repository: repositoryOf(payload), ...request }));
  });

  // An edit never runs a command, since its editor need not be its author.
  probot.on(['issue_comment.edited', 'issue_comment.deleted'], async ({ id, payload }) => {
    const { issue, comment, sender } = payload;
    const before = (payload.action === 'edited' && payload.changes.body?.from) || comment.body;
    const waives = commandsIn(before).some(({ name }) => name === 'waive');
    if (!issue.pull_request || !(waives || claimsField(before, 'waivers'))) return;
    const withdrawal = { id: String(comment.id), user: sender.login };
    await submit(id, work(recheckPull, { repository: repositoryOf(payload), pull: issue.number, withdrawal }));
  });
}
