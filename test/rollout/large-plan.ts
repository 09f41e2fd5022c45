import { loadGovernance } from '../../src/policy/loading.js';
import { addDays } from '../../src/rollout/days.js';
import { summarise } from '../../src/rollout/plan/summary.js';
import { policyText } from '../support/run.js';

const TODAY = '2026-12-01';
const TEAMS = ['lending', 'catalogue', 'finance', 'branches', 'events'];
const RULES = ['contract/column-removed', 'identity/id-changed', 'classification/removed', 'contract/type-changed'];
const UNREAD = { commit: null, wave: null, mode: null, lockedMode: null, survey: null };

/** A plan of generated rows. `words` stands wherever a user's own text can. */
export async function largePlan(count, words) {
  const waiver = { rule: 'quality/*', subject: words, reason: words, until: addDays(TODAY, 9) };
  const policy = { rollout: [{ repos: ['finance-*', words], enforce_from: '2027-02-01' }], waivers: [waiver] };
  const governance = await loadGovernance(undefined, {
    organisation: policyText(JSON.stringify(policy)),
    today: TODAY,
  });
  const rows = Array.from({ length: count }, (_, index) => {
    const name = index === 0 ? words : `${TEAMS[index % 5]}-data-${index}`;
    const named = { name, url: index === 0 ? `javascript:${words}` : `https://git.example.org/acme/${name}` };
    if (index % 100 === 99) return { ...named, ...UNREAD, readiness: 'failed', note: words };
    if (index % 50 === 48) return { ...named, ...UNREAD, readiness: 'archived', note: null };
    const inWave = name.startsWith('finance');
    const survey = surveyOf(index, words, index % 200 === 0 ? [waiver] : []);
    return {
      ...named,
      readiness: survey.history.blocked > 0 ? 'would-block' : 'ready',
      note: null,
      commit: 'c'.repeat(40),
      wave: inWave ? 1 : null,
      mode: { value: inWave ? 'observe' : 'enforce', layer: 'rollout', enforceFrom: inWave ? '2027-02-01' : null },
      lockedMode: null,
      survey,
    };
  });
  return summarise({ name: words, policy: { origin: words }, knowsFacts: true }, governance, rows, 50);
}

function surveyOf(index, words, waivers) {
  const blocked = index % 7 === 0 ? 1 + (index % 4) : 0;
  const checked = 5 + (index % 11);
  const examples = [{ commit: 'a'.repeat(40), level: 'error', path: words, line: 12, message: words }];
  return {
    governedFiles: 12,
    standing: { error: index % 9, warning: 0, notice: 0 },
    history: { commits: 50, checked, blocked, unchecked: 0 },
    days: [{ day: addDays(TODAY, -((index * index) % 149)), checked, blocked }],
    rules: [{ rule: RULES[index % 4], level: 'error', blocked, commits: blocked, standing: index % 9, examples }],
    labels: { datasets: 12, labelledDatasets: index % 13, columns: 90, labelledColumns: 20, sensitiveColumns: 7 },
    waivers,
  };
}
