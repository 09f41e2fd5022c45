import type { Rule } from '../rule.js';
import { topic } from '../topic.js';
import { changedTraits } from '../traits.js';
import { fullTitle, subjectOf } from '../wording.js';

export const variableRenamed: Rule = {
  id: 'identity/variable-renamed',
  level: 'warning',
  summary: "A parameter's `variableName`, `beginVariableName` or `endVariableName` changed.",
  why: 'Saved links and queries that use the old name stop filtering.',
  help: "Keep the variable's name, and change the parameter's display name instead.",
  *change({ head: asset, entries }) {
    for (const { base, head, owner } of changedTraits(entries, 'variable')) {
      if (head.churning) continue;
      yield {
        asset,
        subject: subjectOf(asset, owner),
        stake: [base.value, head.value],
        at: head.at,
        message: `The variable ${base.value} of ${fullTitle(asset, owner)} is now called ${head.value}.`,
        causes: [topic(asset, 'id', base.value)],
      };
    }
  },
};
