import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { backtestCommand } from '../../src/cli/commands/backtest.js';
import { check } from '../../src/engine/check.js';
import { openChange } from '../../src/local/change.js';
import { backtest } from '../../src/rollout/backtest/backtest.js';
import { Git } from '../../src/snapshot/git-process.js';
import { runCommand } from '../support/run-command.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { Clone } from './clone.js';
import { contract, loan, POLICY } from './contracts.js';

function history() {
  const clone = new Clone();
  clone.commit('Start', loan('id', 'fax', 'note'));
  clone.commit('Drop the fax', loan('id', 'note'));
  clone.commit('Write a README', { 'README.md': 'Loans' });
  clone.commit('Add a due date', loan('id', 'note', 'due'));
  return clone;
}

const replayed = (clone, options = {}) => backtest({ repo: clone.directory, last: 100, ...options });
const verdicts = ({ commits }) => commits.map(({ verdict, subject }) => `${verdict}: ${subject}`).reverse();
const blocked = (result) => verdicts(result).filter((line) => line.startsWith('blocked'));

describe('verdicts', () => {
  it('judges each commit against its parent, and the root against nothing', async () => {
    const result = await replayed(history());
    expect(verdicts(result)).toEqual([
      'passed: Start',
      'blocked: Drop the fax',
      'skipped: Write a README',
      'passed: Add a due date',
    ]);
    expect(result.totals).toEqual({ commits: 4, checked: 3, blocked: 1, unchecked: 0 });
    expect(result.rules).toMatchObject([
      {
        rule: 'contract/column-removed',
        blocked: 1,
        examples: [{ commit: result.commits[2].id, path: 'products/loan.yaml', message: expect.stringMatching(/fax/) }],
      },
    ]);
  });

  it('blocks a root commit that starts with a fault', async () => {
    const clone = new Clone();
    clone.commit('Start', loan('id', 'id'));
    expect(verdicts(await replayed(clone))).toEqual(['blocked: Start']);
  });

  it('agrees with check through moves, deletions, odd names and merges, whatever git is set to show', async () => {
    const clone = history();
    const odd = 'products/:naïve "one"\n.yaml';
    for (const setting of ['log.showRoot=false', 'diff.renames=copies', 'color.ui=always', 'log.diffMerges=off'])
      clone.git('config', ...setting.split('='));
    clone.commit('Move', { 'products/loan.yaml': null, [odd]: contract('lending.loan', ['id', 'note', 'due']) });
    clone.git('checkout', '--quiet', '-b', 'side');
    clone.commit('On the side', { [odd]: contract('lending.loan', ['id', 'due']) });
    clone.git('checkout', '--quiet', 'main');
    clone.commit('Nothing', {});
    clone.git('merge', '--no-ff', '--message', 'Merge the side', 'side');
    clone.commit('Copy', { 'copy.yaml': contract('lending.loan', ['id', 'due']) });
    clone.commit('Delete', { 'copy.yaml': null, [odd]: null });

    const result = await replayed(clone);
    expect(blocked(result)).toEqual(['Drop the fax', 'Merge the side', 'Copy', 'Delete'].map((s) => `blocked: ${s}`));
    for (const { id, findings } of result.commits.slice(0, -1)) {
      const alone = await check(await openChange({ repo: clone.directory, base: `${id}^`, head: id }));
      expect(alone.findings).toMatchObject(findings);
    }
  });

  it('takes the last commits from the revision that is named', async () => {
    expect(verdicts(await replayed(history(), { rev: 'HEAD~1', last: 2 }))).toEqual([
      'blocked: Drop the fax',
      'skipped: Write a README',
    ]);
  });
});

describe('the policy', () => {
  it("is the tip's for every commit, and an old invalid one stops nothing", async () => {
    const clone = new Clone();
    clone.commit('Start', { ...loan('id', 'fax', 'note'), [POLICY]: 'rules: { "contract/*": "off" }' });
    clone.commit('Drop the fax', loan('id', 'note'));
    clone.commit('Break the policy', { [POLICY]: 'rules: [' });
    clone.commit('Drop the note', loan('id'));
    clone.commit('Remove the policy', { [POLICY]: null });
    expect(blocked(await replayed(clone))).toEqual([
      'blocked: Drop the fax',
      'blocked: Break the policy',
      'blocked: Drop the note',
    ]);
    const policy = scratchFile('rules: { contract/column-removed: warning }');
    expect(blocked(await replayed(clone, { policy }))).toEqual(['blocked: Break the policy']);
  });

  it("holds for a commit that repairs the organisation's own policy", async () => {
    const clone = new Clone();
    clone.commit('Start', { ...loan('id', 'fax'), [POLICY]: 'rules: [' });
    clone.commit('Repair', { ...loan('id'), [POLICY]: 'rules: { contract/column-removed: notice }' });
    expect(verdicts(await replayed(clone, { repoName: '.github', last: 1 }))).toEqual(['passed: Repair']);
  });

  it('stops the run if it is invalid at the tip, unless a candidate takes its place', async () => {
    const clone = history();
    clone.commit('Misspell', { [POLICY]: 'mode: enforced' });
    await expect(replayed(clone)).rejects.toThrow(/holdfast\.yml:1: .*enforce/);
    expect((await replayed(clone, { policy: scratchFile('version: 1') })).totals.commits).toBe(5);
  });

  it.each([
    ['policy', 'mode: observe', 'observe'],
    ['policy', 'mode: off', 'off'],
    ['orgPolicy', 'rollout: [{ mode: "off", enforce_from: 2999-01-01 }]', 'off until 2999-01-01'],
  ])('says what would block under the %s "%s"', async (option, text, mode) => {
    const flag = option === 'policy' ? '--policy' : '--org-policy';
    const { stdout } = await runCommand(backtestCommand(), '--repo', history().directory, flag, scratchFile(text));
    expect(stdout).toContain('would have blocked 1 (33% of those)');
    expect(stdout).toContain(`The mode is ${mode}.`);
  });

  it("keeps the organisation's locks over the repository's file", async () => {
    const clone = history();
    const policy = scratchFile('rules: { "contract/*": "off" }');
    expect(blocked(await replayed(clone, { policy }))).toEqual([]);
    const orgPolicy = scratchFile('locked: ["contract/*"]');
    expect(blocked(await replayed(clone, { policy, orgPolicy }))).toEqual(['blocked: Drop the fax']);
  });
});

describe('dates are those of each commit', () => {
  it('for the end of support', async () => {
    const clone = new Clone();
    const supported = (name) => contract(name, [`${name.at(-1)}_id`], { sla: 'supported_until: "2020-06-30"' });
    clone.commit('Start', { 'a.yaml': supported('lending.a'), 'b.yaml': supported('lending.b') }, '2020-01-01');
    clone.commit('Too early', { 'a.yaml': null }, '2020-06-01');
    clone.commit('In time', { 'b.yaml': null }, '2020-07-01');
    expect(blocked(await replayed(clone))).toEqual(['blocked: Too early']);
  });

  it('for waivers', async () => {
    const clone = new Clone();
    clone.commit('Start', loan('id', 'fax', 'note'), '2020-01-01');
    clone.commit('While waived', loan('id', 'note'), '2020-06-30');
    clone.commit('After it', loan('id'), '2020-07-01');
    const policy = scratchFile('waivers: [{ rule: "contract/*", reason: Clearing out, until: 2020-06-30 }]');
    const result = await replayed(clone, { policy });
    expect(blocked(result)).toEqual(['blocked: After it']);
    expect(result.rules).toMatchObject([{ findings: 2, waived: 1, blocked: 1 }]);
  });
});

describe('incomplete repositories', () => {
  it('has nothing to replay in an empty one', async () => {
    const { stdout } = await runCommand(backtestCommand(), '--repo', new Clone().directory);
    expect(stdout).toBe('The repository has no commit to replay.\n');
  });

  it('refuses a folder outside git, and an unknown revision', async () => {
    await expect(backtest({ repo: scratchFolder(), last: 1 })).rejects.toThrow(/as a git repository/);
    await expect(replayed(history(), { rev: 'nowhere' })).rejects.toThrow(/nowhere is not a commit/);
  });

  it('does not take the end of a shallow clone for a root', async () => {
    const [origin, directory] = [history(), scratchFolder()];
    origin.git('clone', '--quiet', '--bare', '--depth=3', pathToFileURL(origin.directory).href, directory);
    const result = await replayed({ directory });
    expect(verdicts(result)).toEqual(['unchecked: Drop the fax', 'skipped: Write a README', 'passed: Add a due date']);
    const { stdout } = await runCommand(backtestCommand(), '--repo', directory);
    expect(stdout).toMatch(/^Not checked: \w{10}\. The clone is shallow .*git fetch --unshallow$/m);
  });

  it('goes on past a file that the clone has lost', async () => {
    const clone = history();
    const blob = clone.git('rev-parse', 'HEAD~3:products/loan.yaml');
    rmSync(join(clone.directory, '.git/objects', blob.slice(0, 2), blob.slice(2)));
    const result = await replayed(clone);
    expect(result.totals).toEqual({ commits: 4, checked: 1, blocked: 0, unchecked: 2 });
    expect(result.commits[2].reason).toContain('products/loan.yaml');
  });
});

it('starts no more git processes for many commits than for a few', async () => {
  const clone = history();
  for (let index = 0; index < 12; index++) clone.commit('Widen', loan('id', 'note', 'due', `extra_${index}`));
  const spies = [vi.spyOn(Git.prototype, 'run'), vi.spyOn(Git.prototype, 'catFile')];
  onTestFinished(() => vi.restoreAllMocks());
  const processes = async (last) => {
    vi.clearAllMocks();
    expect((await replayed(clone, { last })).totals.checked).toBe(last);
    return spies.flatMap(({ mock }) => mock.calls).length;
  };
  expect(await processes(12)).toBe(await processes(2));
});

describe('the command', () => {
  it('groups by rule, prints no bar to a pipe, and sets no exit code', async () => {
    const { stdout, stderr } = await runCommand(backtestCommand(), '--repo', history().directory);
    expect(stdout).toMatch(/error contract\/column-removed {2}would have blocked 1 commit \(1 finding in 1 commit\)/);
    expect(stdout).toMatch(/ {2}\w{10} {2}2026-03-02 {2}contract\/column-removed {2}Drop the fax/);
    expect([stderr, process.exitCode]).toEqual(['', undefined]);
  });

  it("keeps a commit's subject as text", async () => {
    const clone = history();
    clone.commit('<b>@all</b> | \u001b[2J', loan('id'));
    const print = async (format) =>
      (await runCommand(backtestCommand(), '--repo', clone.directory, '--format', format)).stdout;
    expect(await print('text')).not.toContain('\u001b[2J');
    expect(await print('markdown')).toContain('| `<b>@all</b>` \\| \\[2J |');
    expect(JSON.parse(await print('json')).commits[0].subject).toBe('<b>@all</b> | \u001b[2J');
  });

  it.each(['0', '-3', '1.5', 'all'])('refuses --last %s', async (last) => {
    await expect(runCommand(backtestCommand(), '--last', last)).rejects.toThrow(/whole number from 1/);
  });
});
