import { Command } from 'commander';
import { audit } from '../../engine/audit.js';
import { openState, type StateOptions } from '../../local/state.js';
import { REPORTS, type ReportFormat } from '../../report/formats.js';
import { examples, formatOption, withRepositoryOptions } from '../options.js';
import { finish, warnOfMissing } from '../output.js';
import { withProgress } from '../progress.js';

export function auditCommand(): Command {
  const command = new Command('audit')
    .description('report every finding in one state, old faults too; works on plain files outside git')
    .argument('[path...]', 'report only on these files and folders')
    .option('--rev <rev>', 'a commit (default: the working tree)');
  return withRepositoryOptions(command)
    .addOption(formatOption(Object.keys(REPORTS)))
    .addHelpText(
      'after',
      examples('holdfast audit', 'holdfast audit products/ fabric/prod', 'holdfast audit --rev v2.0 --format json'),
    )
    .action(async (paths: string[], options: StateOptions & { format: ReportFormat }) => {
      const result = await withProgress('files read', async ({ progress, say }) => {
        const state = await openState({ ...options, paths, onMissing: (path) => warnOfMissing(path, say) });
        return audit({ ...state, progress });
      });
      finish(result, options.format);
    });
}
