import { Command, InvalidArgumentError, Option } from 'commander';
import type { BacktestOptions } from '../../rollout/backtest/backtest.js';
import { examples, formatOption, withRepositoryOptions } from '../options.js';
import { terminalColours } from '../output.js';
import { withProgress } from '../progress.js';

const FORMATS = ['text', 'json', 'markdown'] as const;
const MOST_COMMITS = 100_000;

export function backtestCommand(): Command {
  const command = new Command('backtest')
    .description('replay the last commits, and say which the policy would have blocked')
    .addOption(lastOption('how many first-parent commits to replay', 100))
    .option('--rev <rev>', 'the newest commit to replay (default: HEAD)');
  return withRepositoryOptions(command)
    .addOption(formatOption(FORMATS))
    .addHelpText('after', '\nExits with 0 whenever it ran, whatever it found.')
    .addHelpText(
      'after',
      examples(
        'holdfast backtest',
        'holdfast backtest --last 500 --policy candidate.yml',
        'holdfast backtest --org-policy organisation.yml --format markdown',
      ),
    )
    .action(async (options: BacktestOptions & { format: (typeof FORMATS)[number] }) => {
      const { backtest } = await import('../../rollout/backtest/backtest.js');
      const { BACKTEST_REPORTS } = await import('../../rollout/backtest/reports.js');
      const result = await withProgress('commits', ({ progress }) => backtest(options, progress));
      process.stdout.write(BACKTEST_REPORTS[options.format](result, terminalColours()));
    });
}

export function lastOption(description: string, fallback: number): Option {
  return new Option('--last <n>', description).default(fallback).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_COMMITS) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_COMMITS}.`);
  });
}
