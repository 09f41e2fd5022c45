import { rulePage } from '../rules/registry.js';
import type { Rule } from '../rules/rule.js';
import { type Colours, table } from './terminal.js';
import { levelColour } from './text.js';

export function ruleList(rules: readonly Rule[], paint: Colours): string {
  const rows = rules.map(({ id, level, summary }) => [id, level, summary]);
  return table(rows, (cell, column) => (column === 1 ? levelColour(cell.trim(), paint)(cell) : cell)).join('\n');
}

export function ruleText(rule: Rule, paint: Colours): string {
  const rows = [
    ['Fires when', rule.summary],
    ['Level', [`${rule.level}.`, rule.exceptions].filter(Boolean).join(' ')],
    ['Why', rule.why],
    ['To do', rule.help],
    ['Example', rulePage(rule.id)],
  ];
  return [paint.bold(rule.id), '', ...table(rows, (cell, column) => (column === 0 ? paint.dim(cell) : cell))].join(
    '\n',
  );
}

export function ruleData({ id, level, summary, exceptions, why, help }: Rule): Record<string, string | null> {
  return { id, level, summary, exceptions: exceptions ?? null, why, help, page: rulePage(id) };
}
