import { type Colours, plural, printable, table } from '../report/terminal.js';
import { DIMENSIONS } from './dimensions.js';
import type { Scores, SuiteScore } from './score.js';

export function scoresText(scores: Scores, paint: Colours): string {
  const { suites, minimum } = scores;
  const failed = suites.filter(({ passed }) => !passed).length;
  const verdict =
    failed > 0
      ? paint.red(`Failed: ${failed} of ${plural(suites.length, 'result')} did not reach ${percent(minimum)}.`)
      : paint.green(`Passed: ${plural(suites.length, 'result')} reached ${percent(minimum)}.`);
  return [...suites.map((suite) => suiteText(suite, scores, paint)), verdict].join('\n\n');
}

function suiteText(one: SuiteScore, { weights }: Scores, paint: Colours): string {
  const { suite, file, score, tier, passed, dimensions, crashed } = one;
  const rows = DIMENSIONS.map((name) => {
    const measure = dimensions[name];
    return [`  ${name}`, percent(measure.score), `weight ${weights[name]}`, plural(measure.checks, 'check')];
  });
  const summary = (passed ? paint.green : paint.red)(tier ? `${percent(score)}, ${tier}` : percent(score));
  return [
    `${paint.bold(printable(suite))}: ${summary} ${paint.dim(`(${printable(file)})`)}`,
    ...table(rows),
    ...(crashed > 0 ? [`  ${plural(crashed, 'check')} raised an error, and counted as 0.`] : []),
  ].join('\n');
}

/** Rounded down, so that a score never looks as if it reached a mark that it missed. */
function percent(share: number | null): string {
  return share === null ? 'unmeasured' : `${(Math.floor(share * 10_000 + 1e-7) / 100).toFixed(2)}%`;
}
