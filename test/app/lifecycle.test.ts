import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { droppedColumn } from '../../examples/demo/library.js';
import { manyContracts, ownWorld, rulesOf } from '../support/app-world.js';

const UPDATE = 'PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}';

describe('starting', () => {
  it('is refused without a webhook secret', async () => {
    const { app } = await ownWorld({ WEBHOOK_SECRET: undefined });
    await expect(app.start()).rejects.toThrow(/exited with 2: .*WEBHOOK_SECRET is not set/);
  });

  it('is refused on a port that is taken', async () => {
    const { app, github } = await ownWorld();
    await expect(app.start({ PORT: new URL(github.url).port })).rejects.toThrow(/exited with 2: .*Cannot listen/);
  });

  it('reads an env file, and works against the paths of Enterprise Server', async () => {
    const world = await ownWorld({ WEBHOOK_SECRET: undefined, PRIVATE_KEY: undefined });
    const { app, github } = world;
    const file = join(app.dataDir, '.env');
    writeFileSync(file, `WEBHOOK_SECRET=${github.app.webhookSecret}\nPRIVATE_KEY="${github.app.privateKey}"\n`);
    await app.start({ GITHUB_API_URL: `${github.url}/api/v3`, HOLDFAST_DOCS_URL: 'https://docs.example/' }, [
      '--env-file',
      file,
    ]);
    const run = await github.waitForCheck(world.library().openPull({ files: droppedColumn() }));
    expect(run.summary).toContain('(https://docs.example/docs/rules/contract/column-removed.md)');
    expect(github.calls.filter(({ path }) => !path.startsWith('/api/v3/'))).toEqual([]);
  });

  it('warns of a missing permission or event', async () => {
    const { app, github } = await ownWorld({}, { app: { permissions: { checks: 'read' }, events: ['push'] } });
    await app.start();
    const warning = await github.waitFor(() => app.logs.find(({ level }) => level === 'warn'));
    expect(warning.permissions).toContain('checks: write');
    expect(warning.events).toContain('merge_group');
  });
});

describe('stopping', () => {
  it('on SIGTERM finishes the check that is running', async () => {
    const world = await ownWorld();
    const { app, github } = world;
    await app.start();
    const exited = new Promise((resolve) =>
      github.faults.before(/\/compare\//, async () => {
        resolve(app.stop());
        await github.waitFor(() => app.logged('Draining').length > 0);
      }),
    );
    const pull = world.library().openPull({ files: droppedColumn() });
    expect(await exited).toBe(0);
    expect(pull.repository.checkRuns.map(rulesOf)).toEqual([['contract/column-removed']]);
  });

  it('does not forget a wait that GitHub asked for', async () => {
    const world = await ownWorld();
    const { app, github } = world;
    await app.start();
    github.faults.retryAfterSeconds = 3600;
    github.faults.fail(/\/compare\//, 'retry-after');
    const repository = world.library();
    repository.openPull({ files: droppedColumn() });
    const waits = (count: number) => github.waitFor(() => app.logged('Job waits for a rate limit').length >= count);
    await waits(1);
    await app.stop();
    await app.start();
    repository.openPull({ files: droppedColumn() });
    await waits(2);
    expect(github.rateLimits.violations).toEqual([]);
  });

  it('by a kill loses nothing and doubles nothing', async () => {
    const world = await ownWorld();
    const { app, github } = world;
    await app.start();
    const { before, after } = manyContracts(120);
    const killed = new Promise((resolve) => github.faults.before(UPDATE, () => resolve(app.stop('SIGKILL'))));
    const pull = world.library({ files: before }).openPull({ files: after });
    await killed;
    await app.start();
    const run = await github.waitForCheck(pull);
    expect(pull.repository.checkRuns).toEqual([run]);
    expect(run.annotations).toHaveLength(120);
  });
});

describe('a check that runs past its time', () => {
  it('fails, names the limit, and costs no other check', async () => {
    const world = await ownWorld({ HOLDFAST_CHECK_SECONDS: '5' });
    const { app, github } = world;
    await app.start();
    const slow = world.library().openPull({ files: droppedColumn() });
    // The first fetch is for commits, and the second is the worker's, for blobs.
    const fetches = () => github.gitRequests.filter(({ method }) => method === 'POST').length;
    github.faults.before(
      ({ route }) => route === 'git' && fetches() === 2,
      () => github.waitForCheck(slow),
    );
    const run = await github.waitForCheck(slow);
    expect(run.conclusion).toBe('failure');
    expect(run.summary).toMatch(/time limit of 5 s.*HOLDFAST_CHECK_SECONDS/);
    expect((await fetch(`${app.url}/healthz`)).status).toBe(200);
  });
});
