import { html, type Markup } from '../../report/markup.js';
import { RULES } from '../../rules/registry.js';
import { withCommas } from '../../syntax/limits.js';
import type { Example } from '../backtest/result.js';
import type { Plan } from '../plan/result.js';
import { shortId } from '../wording.js';
import { bar, link, numberCell, table } from './parts.js';

const HEADINGS = ['Rule', 'Level', '#Commits blocked', '#Commits flagged', '#Standing', '#Repositories'];

export function rulesSection({ rules, repositories }: Plan): Markup {
  if (rules.length === 0) return html`<p class="quiet">No rule found anything.</p>`;
  const urls = new Map(repositories.map(({ name, url }) => [name, url]));
  const most = Math.max(...rules.map(({ blocked }) => blocked));
  const rows = rules.map(({ rule, level, blocked, commits, standing, repositories: count, examples }) => {
    const summary = RULES.find(({ id }) => id === rule)?.summary.replaceAll('`', '') ?? 'A house rule.';
    const linked = examples.map((example) => ({ ...example, url: urls.get(example.repository) }));
    return html`<tr><th scope="row"><code>${rule}</code><details><summary>${summary}</summary>${exampleList(linked)}</details></th><td><span class="badge ${level}">${level}</span></td>${numberCell(blocked, [blocked > 0 && bar(blocked, most, 'bad'), withCommas(blocked)])}${[commits, standing, count].map((number) => numberCell(number))}</tr>`;
  });
  return html`<p class="quiet">Flagged: replayed commits with a finding at any level. Standing: findings in the files today. Open a rule for examples.</p>${table('rule-table', HEADINGS, rows)}`;
}

/** `url` is the repository's. */
export function exampleList(examples: readonly (Example & { repository?: string; url?: string | null })[]): Markup {
  const items = examples.map(
    ({ repository, url, commit, path, line, message }) =>
      html`<li>${message}<br><span class="quiet">${repository && `${repository} `}<code>${link(shortId(commit), url && commit && `${url}/commit/${commit}`)} ${path}:${line}</code></span></li>`,
  );
  return html`<ul class="examples">${items}</ul>`;
}
