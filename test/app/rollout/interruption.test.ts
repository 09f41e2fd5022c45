import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { loan } from '../../rollout/contracts.js';
import { HOLDFAST } from '../../support/app-process.js';
import { scene } from './scene.js';

/** Set it to 200 for the full-sized run. */
const COUNT = Number(process.env.HOLDFAST_TEST_REPOSITORIES ?? 24);

it(`plans ${COUNT} repositories within a tight rate limit, and resumes after a kill`, {
  timeout: 600_000,
}, async () => {
  const primary = { limit: COUNT, windowSeconds: Math.ceil(COUNT / 6) };
  const { github, env, acme, writes } = await scene({ rateLimits: { primary } });
  for (let index = 0; index < COUNT; index++) {
    const repository = acme.createRepository(`data-${index}`, { files: loan('id', `own_${index}`) });
    repository.commit('main', { 'README.md': 'Loans' });
    repository.commit('main', index % 4 === 0 ? loan('id') : loan('id', `own_${index}`, 'due'));
  }
  const start = () => {
    const args = [HOLDFAST, 'rollout', 'plan', '--org', 'acme', '--format', 'json'];
    const child = spawn(process.execPath, args, { env: { PATH: process.env.PATH, ...env } });
    onTestFinished(() => child.kill('SIGKILL'));
    return { child, ended: Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]) };
  };

  const first = start();
  github.faults.before(
    /\/data-(\d+)\.git/,
    () => {
      const fetched = new Set(github.gitRequests.map(({ path }) => path.split('/')[2]));
      if (fetched.size > COUNT / 2 && !first.child.killed) first.child.kill('SIGKILL');
    },
    Number.POSITIVE_INFINITY,
  );
  expect((await first.ended)[0]).toEqual([null, 'SIGKILL']);
  const lines = readFileSync(join(env.HOLDFAST_DATA_DIR, 'rollout/acme.jsonl'), 'utf8').split('\n');
  const finished = lines.slice(1, -1).map((line) => JSON.parse(line).row.commit);
  expect(finished.length).toBeGreaterThanOrEqual(COUNT / 2 - 4);

  github.faults.clear();
  github.gitRequests.length = 0;
  const [[code], stdout, stderr] = await start().ended;
  expect([code, stderr]).toEqual([0, expect.stringContaining(`Took ${finished.length} repositories`)]);
  const plan = JSON.parse(stdout);
  expect(plan.readiness).toMatchObject({ 'would-block': COUNT / 4, ready: (COUNT * 3) / 4, failed: 0 });
  expect(plan.history).toEqual({ commits: COUNT * 3, checked: COUNT * 2, blocked: COUNT / 4, unchecked: 0 });
  const taken = plan.repositories.filter(({ commit }) => finished.includes(commit)).map(({ name }) => `${name}.git`);
  expect(github.gitRequests.filter(({ path }) => taken.includes(path.split('/')[2]))).toEqual([]);
  expect(github.calls.length).toBeLessThan(COUNT * 2 + 10);
  expect(github.calls.filter(({ status }) => status === 403 || status === 429)).toEqual([]);
  expect([github.rateLimits.violations, writes()]).toEqual([[], []]);
});
