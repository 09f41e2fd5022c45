import { firstLines } from '../../report/markdown/inline.js';
import { UserError } from '../../user-error.js';
import { MAX_COMMENT_BYTES } from '../conversation/conversation.js';
import { fixPull } from '../fixes/fix-pull.js';
import { waive } from '../waivers/waive.js';
import { standingWaivers } from '../waivers/waiver.js';
import { help } from './help.js';
import { MAX_COMMANDS } from './parse.js';
import type { Answer, Hearing } from './request.js';

const MAX_CAUSE_LINES = 3;
const CUT = 'The rest of this reply was left out for lack of room.';

/** Carries out all of a request's commands, with one commit and one reply at most. */
export async function answer(hearing: Hearing): Promise<void> {
  const { request, conversation, pull } = hearing;
  const { commands } = request;
  if (commands.length > MAX_COMMANDS) {
    return send(hearing, [{ blocks: [`Nothing was done. A comment may hold ${MAX_COMMANDS} commands at most.`] }]);
  }
  const waives = commands.filter((command) => command.name === 'waive');
  const fixes = commands.filter((command) => command.name === 'fix');
  const rules = [...new Set(fixes.flatMap((command) => command.rules))].sort();

  // Waivers come first, since a finding that is waived is not fixed.
  const earlier = standingWaivers(conversation).standing;
  const waived =
    waives.length > 0 ? await orRefusal('Nothing was waived.', waive(hearing, waives, earlier)) : undefined;
  const waivers = [...earlier, ...(waived?.note?.waivers ?? [])];
  const fixed = fixes.length > 0 ? await orRefusal('Nothing was fixed.', fixPull(hearing, rules, waivers)) : undefined;
  const recheck = pull.state === 'open' ? 'Holdfast will check this again.' : 'A closed pull request is not checked.';
  const rest = [...(commands.some(({ name }) => name === 'recheck') ? [recheck] : []), ...help(commands)];
  await send(
    hearing,
    [waived, fixed, { blocks: rest }].flatMap((each) => each ?? []),
  );
}

export function causeOf({ message }: Error): string[] {
  return firstLines(message, MAX_CAUSE_LINES);
}

/** Trying again can't mend a user's mistake, and it must not undo the comment's other commands. */
function orRefusal(opening: string, answering: Promise<Answer>): Promise<Answer> {
  return answering.catch((error: unknown) => {
    if (error instanceof UserError) return { blocks: [opening, ...causeOf(error)] };
    throw error;
  });
}

async function send({ request, conversation }: Hearing, answers: readonly Answer[]): Promise<void> {
  const note = Object.assign({ to: request.id }, ...answers.map((each) => each.note));
  const fits = (blocks: readonly string[]): boolean =>
    Buffer.byteLength(conversation.body(note, blocks)) <= MAX_COMMENT_BYTES;
  let blocks = answers.flatMap((each) => each.blocks);
  for (const { blocks: attached, otherwise } of answers.flatMap((each) => each.attachment ?? [])) {
    blocks.push(...(attached && fits([...blocks, ...attached]) ? attached : [otherwise]));
  }
  while (blocks.length > 1 && !fits(blocks)) blocks = [...blocks.slice(0, -2), CUT];
  if (blocks.length > 0) await conversation.reply(note, blocks);
}
