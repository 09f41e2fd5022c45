import { groupBy } from '../../catalog/grouping.js';
import type { FixOutcome } from '../../fix/outcome.js';
import type { Hearing } from '../commands/request.js';
import { sizeOf } from './reply.js';

/** By this line a second attempt knows the first one's commit. Nobody else can write it beforehand. */
export function trailerOf({ conversation, request }: Hearing): string {
  return `Holdfast-Request: ${conversation.seal.sign('commit', request.id).slice(0, 24)}`;
}

/** It holds no path or title: in a commit message, those could mention people, close issues or skip other checks. */
export function commitMessage(hearing: Hearing, outcome: FixOutcome): string {
  const byRule = [...groupBy(outcome.changed, ({ rule }) => rule)].map(([rule, { length }]) => `- ${rule}: ${length}`);
  return [
    `Make ${sizeOf(outcome)}`,
    byRule.join('\n'),
    `Requested-by: ${hearing.request.user.replace(/[^\w-]/g, '')}\n${trailerOf(hearing)}`,
  ].join('\n\n');
}
