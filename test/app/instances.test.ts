import { describe, expect, it, onTestFinished } from 'vitest';
import { droppedColumn } from '../../examples/demo/library.js';
import { AppProcess, type Settings } from '../support/app-process.js';
import { ownWorld } from '../support/app-world.js';
import { hasRedis, startRedis } from '../support/redis.js';

async function twoInstances(settings: Settings = {}) {
  const redis = await startRedis();
  onTestFinished(() => redis.stop());
  const shared = { HOLDFAST_REDIS_URL: redis.url, HOLDFAST_WORKERS: '1', HOLDFAST_SWEEP_SECONDS: '0', ...settings };
  const world = await ownWorld(shared);
  const other = new AppProcess(world.github, shared);
  onTestFinished(() => other.dispose());
  return { world, github: world.github, first: world.app, second: other };
}

describe.skipIf(!hasRedis('the tests of two instances of the App'))('two instances', () => {
  it('both obey a wait that GitHub asked of one', async () => {
    const { world, github, first, second } = await twoInstances();
    await Promise.all([first.start(), second.start()]);
    github.faults.retryAfterSeconds = 3600;
    github.faults.fail(/\/compare\//, 'retry-after');
    const repository = world.library();
    repository.openPull({ files: droppedColumn() });
    const waits = (app: AppProcess) => app.logged('Job waits for a rate limit').length > 0;
    const told = await github.waitFor(() => [first, second].find(waits));
    await told.stop();

    repository.openPull({ files: droppedColumn() });
    await github.waitFor(() => [first, second].every(waits));
    expect(github.rateLimits.violations).toEqual([]);
  });

  it("carry on each other's sweep", async () => {
    const { github, first, second } = await twoInstances({ HOLDFAST_SWEEP_SECONDS: '2', HOLDFAST_SWEEP_CALLS: '5' });
    const organisation = github.createOrganisation('town');
    for (let n = 0; n < 40; n++) {
      organisation.createRepository(`r${n}`, { files: { 'a.png': '' } }).openPull({ files: { 'a.png': '1' } });
    }
    for (const app of [first, second]) {
      github.calls.length = 0;
      await app.start();
      await github.waitFor(() => app.logged('Swept').length > 0);
      await app.stop();
      expect(github.callsTo(/\/r0\/pulls\?/)).toHaveLength(app === first ? 1 : 0);
    }
  });
});
