#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { printable } from '../report/terminal.js';
import { UserError } from '../user-error.js';
import { examples } from './options.js';
import { EXIT } from './output.js';

/** Only the command that is asked for is loaded. */
const COMMANDS = new Map<string, () => Promise<Command>>([
  ['check', async () => (await import('./commands/check.js')).checkCommand()],
  ['audit', async () => (await import('./commands/audit.js')).auditCommand()],
  ['fix', async () => (await import('./commands/fix.js')).fixCommand()],
  ['rules', async () => (await import('./commands/rules.js')).rulesCommand()],
  ['policy', async () => (await import('./commands/policy.js')).policyCommand()],
  ['backtest', async () => (await import('./commands/backtest.js')).backtestCommand()],
  ['rollout', async () => (await import('./commands/rollout.js')).rolloutCommand()],
  ['score', async () => (await import('./commands/score.js')).scoreCommand()],
  ['setup', async () => (await import('./commands/setup.js')).setupCommand()],
  ['serve', async () => (await import('./commands/serve.js')).serveCommand()],
]);

/** Commander would exit with 1 for a bad argument, and 1 means a blocking finding. */
function throwOnExit(command: Command): Command {
  command.commands.forEach(throwOnExit);
  return command.exitOverride().showHelpAfterError('Add --help for the options.');
}

// A reader such as `head` may close the pipe early. That is no failure of ours.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = new Command('holdfast')
  .description('Checks changes to dashboards, dbt models, data contracts and ontologies.')
  .version(manifest.version)
  .addHelpText(
    'after',
    examples(
      'holdfast check      what my uncommitted and unmerged work would break',
      'holdfast audit      every fault in the files as they are',
    ),
  )
  .addHelpText('after', '\nExit codes: 0 no blocking finding, 1 a blocking finding, 2 could not run.');
const asked = COMMANDS.get(process.argv[2] ?? '');
for (const load of asked ? [asked] : COMMANDS.values()) program.addCommand(await load());

try {
  await throwOnExit(program).parseAsync();
} catch (error) {
  const said = error instanceof CommanderError;
  if (error instanceof UserError) console.error(`holdfast: ${error.message.split('\n').map(printable).join('\n')}`);
  else if (!said) console.error('holdfast: could not run.', error);
  process.exitCode = said && error.exitCode === 0 ? EXIT.passed : EXIT.couldNotRun;
}
