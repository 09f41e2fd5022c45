import { namedRules } from '../../fix/selection.js';
import { code } from '../../report/markdown/inline.js';
import { Inspection } from '../checks/inspection.js';
import { pullTarget } from '../checks/targets.js';
import { audit } from '../commands/audit.js';
import { type Answer, type Hearing, isByAuthor } from '../commands/request.js';
import type { FixPlan } from '../evaluation/fix-task.js';
import { policyInputs } from '../github/organisation-policy.js';
import type { CommentWaiver } from '../waivers/waiver.js';
import { pushFix, readBranch } from './commit.js';
import { commitMessage, trailerOf } from './message.js';
import { committedBlocks, localCommand, patchAnswer, unchangedBlocks } from './reply.js';

const MAX_STARTS = 4;

/** Makes one commit, or else offers a patch. After a push in between, it starts again from the new head. */
export async function fixPull(
  hearing: Hearing,
  rules: readonly string[],
  waivers: readonly CommentWaiver[],
): Promise<Answer> {
  const { request, pull, permission, api, context } = hearing;
  const { repository } = request;
  // An unknown rule is refused here, before it is fetched for or shown in a command.
  namedRules(rules);
  const fork = pull.head.repo?.id !== repository.id;
  // A fork's author is given a patch, which is no commit.
  if (permission === 'none' && !(fork && isByAuthor(hearing))) {
    audit(context.log, 'refusal', request, { command: 'fix' });
    const advice = `Ask a writer, or run ${code(localCommand(rules))} in a clone.`;
    return { blocks: [`Nothing was fixed, since ${code(request.user)} has no write permission here. ${advice}`] };
  }
  const closed = pull.state !== 'open';
  const obstacle = closed ? 'this pull request is closed' : fork ? 'the branch is in a fork' : undefined;
  // Once it is merged, the base branch holds the change itself.
  const comparison = closed ? { tip: pull.base.sha } : undefined;
  const change = { repository, target: pullTarget(pull), policy: await policyInputs(api, repository), comparison };

  for (let start = 0; start < MAX_STARTS; start++) {
    const branch = obstacle ? undefined : await readBranch(hearing);
    const head = branch?.head ?? pull.head.sha;
    const plan = await new Inspection({ ...change, head }, context).fix(rules, waivers, trailerOf(hearing));
    if (plan.committed) return committed(hearing, rules, plan, plan.committed);
    if (plan.outcome.files.length === 0) {
      return { blocks: wasAnsweredWithAnother(hearing, rules, head) ? [] : unchangedBlocks(plan.outcome) };
    }
    const pushed = branch
      ? await pushFix(hearing, head, plan, commitMessage(hearing, plan.outcome))
      : { refusal: obstacle ?? 'the branch was deleted' };
    if (pushed === 'moved') continue;
    if ('commit' in pushed) return committed(hearing, rules, plan, pushed.commit);
    audit(context.log, 'patch', request, { sha: head, cause: pushed.refusal, ...scopeOf(plan) });
    return patchAnswer(plan, rules, head, pushed.refusal);
  }
  throw new Error('The branch kept changing while the fix was worked out.');
}

function committed({ request, context }: Hearing, rules: readonly string[], plan: FixPlan, commit: string): Answer {
  audit(context.log, 'fix', request, { commit, via: request.origin.kind, ...scopeOf(plan) });
  return { blocks: committedBlocks(plan.outcome, request, commit), note: { fix: { commit, rules } } };
}

function scopeOf({ outcome }: FixPlan): object {
  return { rules: [...new Set(outcome.changed.map(({ rule }) => rule))], files: outcome.files.map(({ path }) => path) };
}

/** Of two like requests at once, the reply to the first comes after both, and answers both. */
function wasAnsweredWithAnother({ conversation, request }: Hearing, rules: readonly string[], head: string): boolean {
  const { origin } = request;
  return conversation.replies.some(
    ({ id, note: { fix } }) =>
      fix?.commit === head &&
      rules.every((rule) => fix.rules.includes(rule)) &&
      (origin.kind === 'comment' ? BigInt(id) > BigInt(request.id) : origin.sha !== head),
  );
}
