import { describe, expect, it } from 'vitest';
import { droppedColumn } from '../../examples/demo/library.js';
import { ownWorld } from '../support/app-world.js';

const SWEEPING = { HOLDFAST_SWEEP_SECONDS: '1' };

describe('the sweep', () => {
  it('checks pull requests that no webhook told of, within its budget, and past a broken repository', async () => {
    const world = await ownWorld({ ...SWEEPING, HOLDFAST_SWEEP_CALLS: '5' });
    const { app, github } = world;
    const organisation = github.createOrganisation('town');
    const [broken, ...repositories] = ['broken', 'a', 'b'].map((name) =>
      organisation.createRepository(name, { files: { 'a.png': '' } }),
    );
    broken?.openPull({ files: { 'a.png': '1' } });
    github.faults.fail(/\/broken\/pulls/, { status: 451 }, Number.POSITIVE_INFINITY);
    const pulls = repositories.flatMap((repository) =>
      [1, 2, 3].map((n) => repository.openPull({ files: { 'a.png': `${n}` } })),
    );
    await app.start();

    await Promise.all(pulls.map((pull) => github.waitForCheck(pull)));
    expect(repositories.map(({ checkRuns }) => checkRuns.length)).toEqual([3, 3]);
    const calls = app.logged('Swept').map((line) => Number(line.calls));
    expect(calls.length).toBeGreaterThan(1);
    expect(Math.max(...calls)).toBe(5);
  });

  it('notices a change of base whose webhook was lost', async () => {
    const world = await ownWorld(SWEEPING);
    await world.app.start();
    const repository = world.library();
    repository.commit('other', droppedColumn());
    const pull = repository.openPull({ files: { 'a.png': '' } });
    const first = await world.github.waitForCheck(pull);
    world.github.webhooks.mute('pull_request.edited');
    pull.retarget('other');
    expect((await world.github.waitForCheck(pull, { after: first })).externalId).not.toBe(first.externalId);
  });

  it('checks a head whose run was cancelled, when it comes back and that webhook is lost', async () => {
    const world = await ownWorld();
    const { app, github } = world;
    await app.start();
    const pull = world.library().openPull({ files: droppedColumn() });
    const first = pull.headSha;
    github.webhooks.mute('pull_request.synchronize');
    github.faults.before(/^PATCH/, () => pull.push({ 'a.png': '' }));
    github.faults.fail(/^PATCH/, '502-before');
    const cancelled = await github.waitForCheck(pull);
    expect(cancelled.conclusion).toBe('cancelled');
    await app.stop();
    pull.repository.setBranch(pull.head, first);
    await app.start(SWEEPING);
    expect((await github.waitForCheck(pull, { after: cancelled })).conclusion).toBe('failure');
  });

  it('asks once for a failed delivery', async () => {
    const world = await ownWorld(SWEEPING);
    const { app, github } = world;
    await app.start();
    github.webhooks.dropNext('merge_group');
    const group = world.library().openPull({ files: droppedColumn() }).enqueue();
    expect((await github.waitForCheck(group)).conclusion).toBe('failure');

    const reads = () => github.callsTo('GET /app/hook/deliveries').length;
    const sofar = reads();
    await github.waitFor(() => reads() >= sofar + 2);
    expect(github.webhooks.deliveries.filter(({ redelivery }) => redelivery)).toHaveLength(1);
  });
});
