import { Command } from 'commander';
import { openState, type StateOptions } from '../../local/state.js';
import { loadGovernance, policySource } from '../../policy/loading.js';
import { policyData, policyText } from '../../report/policy.js';
import { SourceCache } from '../../syntax/source-cache.js';
import { examples, formatOption, withRepositoryOptions } from '../options.js';
import { terminalColours } from '../output.js';

export function policyCommand(): Command {
  const command = new Command('policy')
    .description('show the effective policy, with the layer that set each value')
    .option('--rev <rev>', 'a commit (default: the working tree)');
  return withRepositoryOptions(command)
    .addOption(formatOption(['text', 'json']))
    .addHelpText(
      'after',
      examples(
        'holdfast policy',
        'holdfast policy --org-policy ../.github/.github/holdfast.yml --repo-name analytics-core',
      ),
    )
    .action(async (options: StateOptions & { format: string }) => {
      const { snapshot, policy = {} } = await openState(options);
      const data = policyData(await loadGovernance(await policySource(snapshot, new SourceCache()), policy));
      console.log(options.format === 'json' ? JSON.stringify(data, null, 2) : policyText(data, terminalColours()));
    });
}
