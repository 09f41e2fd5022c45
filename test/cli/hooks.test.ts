import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { HOLDFAST } from '../support/app-process.js';
import { Checkout } from '../support/checkout.js';
import { CONTRACTS, FARES } from '../support/ferries/contracts.js';

const BROKEN = { [FARES]: CONTRACTS[FARES].replace('type: int', 'type: date') };

/** Runs the action's own script, as the runner would. */
function runAction(repo, inputs) {
  const { run } = parse(readFileSync('action.yml', 'utf8')).runs.steps.at(-1);
  const runner = {
    PATH: process.env.PATH,
    HOLDFAST,
    GITHUB_REPOSITORY: 'acme/sales',
    GITHUB_STEP_SUMMARY: 'summary.md',
  };
  const env = { ...runner, BASE: 'HEAD~1', HEAD: 'HEAD', ORG_POLICY: '', SARIF: '', ...inputs };
  return spawnSync('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', run], {
    cwd: repo.path,
    env,
    encoding: 'utf8',
  });
}

test('the action annotates, fails the step, and writes a summary and SARIF', () => {
  const repo = new Checkout().commit(CONTRACTS).commit(BROKEN);
  const read = (name) => String(repo.read(name));
  expect(runAction(repo, { SARIF: 'a b.sarif' })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`::error file=${FARES},line=17`),
  });
  expect(read('summary.md')).toContain('contract/type-changed');
  expect(JSON.parse(read('a b.sarif')).runs[0].results).toHaveLength(1);
});

test("the action takes a branch's first push, and keeps its inputs as data", () => {
  const repo = new Checkout().commit(CONTRACTS);
  expect(runAction(repo, { BASE: '0'.repeat(40) }).status).toBe(0);
  expect(runAction(repo, { BASE: '$(echo HEAD)' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('$(echo HEAD) is not a commit'),
  });
});

test("the pre-commit entry stops a commit from inside git's own hook", () => {
  const [{ entry }] = parse(readFileSync('.pre-commit-hooks.yaml', 'utf8'));
  const hook = '.git/hooks/pre-commit';
  const repo = new Checkout()
    .commit(CONTRACTS)
    .write({ [hook]: `#!/bin/sh\n${entry.replace('holdfast', `"${process.execPath}" "${HOLDFAST}"`)}\n` });
  chmodSync(join(repo.path, hook), 0o755);
  repo.commit({ 'notes.md': 'Fine\n' }).write(BROKEN);
  expect(() => repo.git('commit', '-am', 'Retype')).toThrow('contract/type-changed');
});
