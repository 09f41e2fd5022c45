import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { structuredPatch } from 'diff';
import { expect, test } from 'vitest';
import { colours } from '../../src/report/terminal.js';
import { textReport } from '../../src/report/text.js';
import { RULES, rulePage } from '../../src/rules/registry.js';
import { applyChanges } from '../support/rule-tester.js';
import { auditFiles, checkChange } from '../support/run.js';
import { EXAMPLES } from './rule-examples.js';

const NOTICE = '<!-- Generated from the rules and test/docs/rule-examples.ts by `npm run docs`. -->';

const fenced = (language, text) => `\`\`\`${language}\n${text.trimEnd()}\n\`\`\``;

function diffOf(path, before = '', after = '') {
  const { hunks } = structuredPatch(path, path, before, after, '', '', { context: 3 });
  return `\`${path}\`\n\n${fenced('diff', hunks.map(({ lines }) => lines.join('\n')).join('\n@@\n'))}`;
}

async function run({ files, head, audit }) {
  if (audit)
    return {
      shown: Object.entries(audit).map(([path, text]) => `\`${path}\`\n\n${fenced('yaml', text)}`),
      result: await auditFiles(audit),
    };
  const edits = applyChanges(files, head);
  return {
    shown: Object.entries(edits).map(([path, text]) => diffOf(path, files[path], text)),
    result: await checkChange(files, edits),
  };
}

test.each(RULES)('the page of $id shows what it really reports', async (rule) => {
  const { shown, result } = await run(EXAMPLES[rule.id]);
  expect(result.findings.map((finding) => finding.rule)).toContain(rule.id);
  const page = [
    NOTICE,
    `# ${rule.id}`,
    rule.summary,
    [`**Level:** ${rule.level}.`, rule.exceptions].filter(Boolean).join(' '),
    `**Why it matters:** ${rule.why}`,
    `**What to do:** ${rule.help}`,
    '## Example',
    ...shown,
    fenced('text', textReport(result, colours(false))),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot(resolve(rulePage(rule.id)));
});

test('the index lists every rule', async () => {
  const rows = RULES.map(({ id, level, summary }) => `| [${id}](${id}.md) | ${level} | ${summary} |`);
  const page = [
    NOTICE,
    '# Rules',
    'The levels are those of the `recommended` preset. [How a check works](../checking.md) explains promised datasets and breaking changes.',
    ['| Rule | Level | Fires when |', '|---|---|---|', ...rows].join('\n'),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot(resolve('docs/rules/README.md'));
});

test('there is no page without a rule, and no rule outside the registry', async () => {
  const ids = RULES.map(({ id }) => id).sort();
  const within = (folder, extension) =>
    readdirSync(folder, { recursive: true }).filter((path) => path.includes('/') && path.endsWith(extension));
  expect(
    within('docs/rules', '.md')
      .map((path) => path.slice(0, -3))
      .sort(),
  ).toEqual(ids);
  const modules = await Promise.all(within('src/rules', '.ts').map((path) => import(resolve('src/rules', path))));
  expect(
    modules
      .flatMap(Object.values)
      .flatMap((value) => value.id ?? [])
      .sort(),
  ).toEqual(ids);
});
