#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { printable } from '../report/terminal.js';
import { UserError } from '../user-error.js';
import { auditCommand } from './commands/audit.js';
import { backtestCommand } from './commands/backtest.js';
import { checkCommand } from './commands/check.js';
import { fixCommand } from './commands/fix.js';
import { policyCommand } from './commands/policy.js';
import { rolloutCommand } from './commands/rollout.js';
import { rulesCommand } from './commands/rules.js';
import { scoreCommand } from './commands/score.js';
import { serveCommand } from './commands/serve.js';
import { setupCommand } from './commands/setup.js';
import { examples } from './options.js';
import { EXIT } from './output.js';

const COMMANDS = [
  checkCommand,
  auditCommand,
  fixCommand,
  rulesCommand,
  policyCommand,
  backtestCommand,
  rolloutCommand,
  scoreCommand,
  setupCommand,
  serveCommand,
];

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
for (const command of COMMANDS) program.addCommand(command());

try {
  await throwOnExit(program).parseAsync();
} catch (error) {
  const said = error instanceof CommanderError;
  if (error instanceof UserError) console.error(`holdfast: ${error.message.split('\n').map(printable).join('\n')}`);
  else if (!said) console.error('holdfast: could not run.', error);
  process.exitCode = said && error.exitCode === 0 ? EXIT.passed : EXIT.couldNotRun;
}
