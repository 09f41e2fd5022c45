import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { rolloutCommand } from '../../src/cli/commands/rollout.js';
import { localFleet } from '../../src/rollout/plan/clones.js';
import { Journal } from '../../src/rollout/plan/journal.js';
import { planRollout } from '../../src/rollout/plan/plan.js';
import { policyText } from '../support/run.js';
import { runCommand } from '../support/run-command.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { Clone } from './clone.js';
import { contract, loan, POLICY } from './contracts.js';

/** Each repository is its commits' files, oldest first. */
function clones(repositories) {
  const folder = scratchFolder();
  for (const [name, commits] of Object.entries(repositories)) {
    const clone = new Clone(join(folder, name));
    for (const files of commits) clone.commit('Change', files);
  }
  return folder;
}

const BREAKING = [loan('id', 'fax'), loan('id')];
const progressFile = () => join(scratchFolder(), 'progress.jsonl');
const readiness = ({ repositories }) => repositories.map((row) => `${row.name}: ${row.readiness}`);

async function planned(folder, policy, { progress = progressFile(), today = '2026-04-01', last = 10 } = {}) {
  const fleet = await localFleet(folder, policy === undefined ? undefined : policyText(policy));
  return planRollout(fleet, { last, today, journal: new Journal(progress) });
}

it('gives every folder a row, and writes three reports with no credentials', async () => {
  const folder = clones({
    breaking: BREAKING,
    steady: [loan('id'), loan('id', 'due')],
    website: [{ 'index.html': '' }],
    unborn: [],
    misruled: [{ [POLICY]: 'mode: sometimes' }],
    damaged: [loan('id')],
  });
  // Inside another repository, which git would find in place of the damaged one.
  new Clone(folder).git('commit', '--allow-empty', '--message', 'Outer');
  rmSync(join(folder, 'damaged/.git/HEAD'));
  for (const name of ['notes', '.cache']) mkdirSync(join(folder, name));
  new Clone().git('clone', '--quiet', '--bare', join(folder, 'steady'), join(folder, 'bare.git'));

  const output = join(scratchFolder(), 'plan');
  const options = ['--repos', folder, '--output', output, '--progress', progressFile()];
  const { stdout, stderr } = await runCommand(rolloutCommand(), 'plan', ...options);
  const plan = JSON.parse(readFileSync(join(output, 'plan.json'), 'utf8'));
  expect(readiness(plan)).toEqual([
    'breaking: would-block',
    'damaged: failed',
    'misruled: failed',
    'notes: failed',
    'bare: ready',
    'steady: ready',
    'website: nothing-governed',
    'unborn: empty',
  ]);
  expect(plan.repositories[2].note).toMatch(/holdfast\.yml:1: /);
  expect(stdout).toContain('2 of 3 repositories with governed files are ready.');
  expect(stdout).toContain('would have blocked 1 of 6 commits');
  expect(stderr).toContain('Could not read 3 repositories.');
  expect(readdirSync(output).sort()).toEqual(['plan.html', 'plan.json', 'plan.md']);
  expect(readFileSync(join(output, 'plan.md'), 'utf8')).toContain(
    '| `breaking` | Would block | enforce | 1 of 2 | 0 |',
  );
});

it('counts standing faults and labels, and holds neither against a repository', async () => {
  const files = {
    ...loan('id', 'id', 'email, classification: pii', 'branch, classification: public'),
    'products/shelf.yaml': contract('lending.shelf', ['code']),
    'scratch/draft.yaml': contract('lending.draft', ['code', 'code']),
  };
  const { plan } = await planned(clones({ old: [files, { 'README.md': '' }] }), 'ignore: [scratch]', { last: 1 });
  expect(plan.repositories).toMatchObject([
    { readiness: 'ready', survey: { governedFiles: 2, standing: { error: 1 } } },
  ]);
  expect(plan.rules).toMatchObject([
    { rule: 'uniqueness/duplicate-name', standing: 1, blocked: 0, examples: [{ repository: 'old', line: 11 }] },
  ]);
  expect(plan.labels).toEqual({
    datasets: 2,
    labelledDatasets: 1,
    columns: 5,
    labelledColumns: 2,
    sensitiveColumns: 1,
  });
});

it('does not call a clone with no history ready', async () => {
  const [origin, folder] = [join(clones({ a: BREAKING }), 'a'), scratchFolder()];
  new Clone().git('clone', '--quiet', '--depth=1', pathToFileURL(origin).href, join(folder, 'a'));
  const { plan } = await planned(folder);
  expect(plan.repositories).toMatchObject([{ readiness: 'failed', note: expect.stringContaining('shallow') }]);
});

it('lists the waivers that end within 30 days, then those that have ended', async () => {
  const waivers = (...days) =>
    `waivers: [${days.map((until) => `{ rule: "quality/*", reason: Later, until: ${until} }`)}]`;
  const folder = clones({ team: [{ [POLICY]: waivers('2026-03-31', '2026-05-01', '2026-05-02') }] });
  const { plan } = await planned(folder, waivers('2026-04-01'));
  expect(plan.expiringWaivers.map(({ repository, daysLeft }) => [repository, daysLeft])).toEqual([
    [null, 0],
    ['team', 30],
    ['team', -1],
  ]);
});

it("places repositories in the waves of the .github clone's policy", async () => {
  const policy = `locked: ["contract/*"]
rollout:
  - { repos: ["sandbox-*"], mode: "off" }
  - { topics: [pilot], mode: enforce }
  - { repos: ["late-*"], mode: "off", enforce_from: 2026-06-01 }`;
  const { plan } = await planned(
    clones({
      '.github': [{ [POLICY]: policy }],
      'sandbox-1': BREAKING,
      'late-1': BREAKING,
      'opted-out': [{ ...BREAKING[0], [POLICY]: 'mode: off' }, BREAKING[1]],
    }),
  );
  expect(plan.repositories).toMatchObject([
    { name: 'late-1', readiness: 'would-block', wave: 3, mode: { enforceFrom: '2026-06-01' }, lockedMode: null },
    { name: 'opted-out', readiness: 'would-block', mode: { value: 'off' }, lockedMode: { value: 'enforce' } },
    { name: '.github', readiness: 'nothing-governed' },
    { name: 'sandbox-1', readiness: 'exempt', wave: 1, survey: null },
  ]);
  expect(plan.waves.map(({ repositories }) => repositories)).toEqual([1, 0, 1, 2]);
  expect(plan.notes).toEqual([expect.stringContaining('no topics or custom properties')]);
});

it('says what is wrong before it reads any repository', async () => {
  const plan = (...args) => runCommand(rolloutCommand(), 'plan', ...args);
  await expect(plan()).rejects.toThrow(/--org.*--repos/);
  await expect(plan('--repos', scratchFolder())).rejects.toThrow(/holds no git clone/);
  await expect(plan('--org', 'acme', '--policy', scratchFile('lockd: []'))).rejects.toThrow(
    /candidate.yml:1: .*locked/,
  );
  await expect(plan('--repos', clones({ a: [] }), '--output', scratchFile(''))).rejects.toThrow(/Cannot write/);
});

describe('progress', () => {
  it('is kept for the same policy, commit and depth only', async () => {
    const [folder, progress] = [clones({ a: BREAKING, b: BREAKING }), progressFile()];
    const first = await planned(folder, 'version: 1', { progress });
    // As a killed run leaves it.
    appendFileSync(progress, '{"key":"12');
    expect(await planned(folder, 'version: 1', { progress })).toEqual({ plan: first.plan, resumed: 2 });
    new Clone(join(folder, 'b')).commit('More', loan('id', 'due'));
    expect((await planned(folder, 'version: 1', { progress })).resumed).toBe(1);
    expect((await planned(folder, 'version: 1', { progress })).resumed).toBe(2);
    expect((await planned(folder, 'extends: strict', { progress })).resumed).toBe(0);
    expect((await planned(folder, 'version: 1', { progress, last: 1 })).resumed).toBe(0);
  });

  it('lasts overnight, but not past the start of a wave', async () => {
    const [folder, progress] = [clones({ a: BREAKING }), progressFile()];
    const on = (today) => planned(folder, 'rollout: [{ enforce_from: 2026-04-03 }]', { progress, today });
    await on('2026-04-01');
    expect((await on('2026-04-02')).resumed).toBe(1);
    expect(await on('2026-04-03')).toMatchObject({
      resumed: 0,
      plan: { repositories: [{ mode: { value: 'enforce' } }] },
    });
  });

  it('is removed once the plan is whole', async () => {
    const progress = progressFile();
    await runCommand(rolloutCommand(), 'plan', '--repos', clones({ a: BREAKING }), '--progress', progress);
    expect(existsSync(progress)).toBe(false);
  });

  it.each([
    ['{"format":"holdfast-rollout-progress","version":2}\n', /format version 2/],
    ['my notes\n', /not a plan's progress file/],
  ])('leaves a file that it cannot read as it is: %s', (content, message) => {
    const path = progressFile();
    writeFileSync(path, content);
    expect(() => new Journal(path)).toThrow(message);
    expect(readFileSync(path, 'utf8')).toBe(content);
  });
});
