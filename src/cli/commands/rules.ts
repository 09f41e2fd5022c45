import { Command } from 'commander';
import { suggestRule } from '../../policy/validation.js';
import { matchesWildcard } from '../../policy/wildcard.js';
import { ruleData, ruleList, ruleText } from '../../report/rules.js';
import { RULES } from '../../rules/registry.js';
import { UserError } from '../../user-error.js';
import { examples, formatOption } from '../options.js';
import { terminalColours } from '../output.js';

export function rulesCommand(): Command {
  return new Command('rules')
    .description('list the rules, or explain one')
    .argument('[id]', 'a rule, or a pattern such as "contract/*"')
    .addOption(formatOption(['text', 'json']))
    .addHelpText('after', examples('holdfast rules', 'holdfast rules contract/column-removed'))
    .action((id: string | undefined, { format }: { format: string }) => {
      const rules = RULES.filter((rule) => matchesWildcard(id ?? '*', rule.id));
      const [first] = rules;
      if (!first) throw new UserError(`There is no rule ${id}.${suggestRule(id ?? '')}`);
      const paint = terminalColours();
      if (format === 'json') console.log(JSON.stringify({ version: 1, rules: rules.map(ruleData) }, null, 2));
      else console.log(rules.length > 1 ? ruleList(rules, paint) : ruleText(first, paint));
    });
}
