import { firstOf } from '../../report/markdown/inline.js';
import { type Colours, plural, printable, table } from '../../report/terminal.js';
import { withCommas } from '../../syntax/limits.js';
import { repositories } from '../wording.js';
import type { Plan } from './result.js';
import { NOTICE_DAYS } from './summary.js';
import * as words from './wording.js';

const MOST_ROWS = 20;

/** For a terminal: only what needs attention. The other formats hold every repository. */
export function planText(plan: Plan, paint: Colours): string {
  const section = (title: string, rows: readonly string[][]): string[] => {
    const shown = firstOf(
      rows,
      MOST_ROWS,
      (row) => row,
      (more) => [more],
    );
    return rows.length > 0 ? [paint.bold(title), ...table(shown).map((line) => `  ${line.trimEnd()}`)] : [];
  };
  const blocks = [
    section(
      'Repositories where commits would have been blocked:',
      plan.repositories
        .filter(({ readiness }) => readiness === 'would-block')
        .map((row) => [row.name, words.blockedWords(row), words.modeWords(row)]),
    ),
    section(
      'Rules that would have blocked them:',
      plan.rules.filter(({ blocked }) => blocked > 0).map(({ rule, blocked }) => [rule, plural(blocked, 'commit')]),
    ),
    section(
      'Not read, or not in full:',
      plan.repositories.flatMap(({ name, note }) => (note === null ? [] : [[name, note]])),
    ),
    section(
      `Waivers that end within ${NOTICE_DAYS} days:`,
      plan.expiringWaivers.map((waiver) => [
        ...[waiver.repository ?? 'the organisation', waiver.rule],
        ...[waiver.until, words.expiryWords(waiver)],
      ]),
    ),
    section(
      `Readiness of ${repositories(plan.repositories.length)}:`,
      words.readinessCounts(plan).map(([kind, count]) => [words.READINESS_WORDS[kind], withCommas(count)]),
    ),
    [paint.bold(words.headline(plan)), ...[words.coverageWords(plan), words.scope(plan), ...plan.notes].map(printable)],
  ];
  return `${blocks.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n')}\n`;
}
