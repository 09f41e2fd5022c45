import { describe, expect, it } from 'vitest';
import { brokenDashboard, droppedColumn } from '../../examples/demo/library.js';
import { manyContracts, POLICY, rulesOf, sharedWorld } from '../support/app-world.js';

const world = sharedWorld();
const CREATE = 'POST /repos/{owner}/{repo}/check-runs';
const UPDATE = 'PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}';
const ALWAYS = Number.POSITIVE_INFINITY;

function openLargePull() {
  const { before, after } = manyContracts(120);
  return world.library({ files: before }).openPull({ files: after });
}

describe('a write whose outcome is unknown', () => {
  it.each(['502-before', '502-after', 'drop-before', 'drop-after'] as const)('doubles nothing: %s', async (fault) => {
    world.github.faults.fail(CREATE, fault);
    world.github.faults.fail(UPDATE, fault, 3);
    const pull = openLargePull();
    const run = await world.github.waitForCheck(pull);
    await world.idle();
    expect(pull.repository.checkRuns).toEqual([run]);
    expect(run.annotations).toHaveLength(120);
    expect(new Set(run.annotations.map(({ path }) => path)).size).toBe(120);
  });

  it('is not added to when the result has changed since', async () => {
    const pull = openLargePull();
    const policy = { [POLICY]: 'version: 1\nrules: { "contract/*": warning }\n' };
    world.github.faults.before(UPDATE, () => pull.repository.commit('main', policy));
    world.github.faults.fail(UPDATE, '502-after');
    await world.idle();
    const runs = pull.repository.checkRuns.map(({ conclusion, annotations }) => [conclusion, annotations.length]);
    expect(runs).toEqual([
      ['cancelled', 50],
      ['success', 120],
    ]);
  });
});

describe('webhooks', () => {
  it('that come twice make one check run, and so does a re-run', async () => {
    const { webhooks } = world.github;
    const last = (action: string) => {
      const delivery = webhooks.deliveries.findLast((each) => each.action === action);
      if (!delivery) throw new Error(`No webhook was ${action}.`);
      return delivery;
    };
    const pull = world.library().openPull({ files: droppedColumn() });
    const run = await world.github.waitForCheck(pull);
    run.rerun();
    await world.idle();
    for (const delivery of [last('opened'), last('rerequested')]) {
      expect((await webhooks.send(delivery)).status).toBe('OK');
    }
    await world.idle();
    expect(pull.repository.checkRuns.map(({ annotations }) => annotations.length)).toEqual([1, 1]);
  });

  it('that come out of order check only the latest head', async () => {
    const { webhooks } = world.github;
    const repository = world.library();
    webhooks.hold();
    const pull = repository.openPull({ files: brokenDashboard() });
    pull.push({ 'note.png': '1' });
    pull.push(droppedColumn(), { from: 'main' });
    for (const event of webhooks.take().reverse()) await webhooks.send(event);
    await world.idle();
    expect(repository.checkRuns.map((run) => [run.headSha, rulesOf(run)])).toEqual([
      [pull.headSha, ['contract/column-removed']],
    ]);
  });

  it('leave one run on a head that was replaced between two batches of annotations', async () => {
    const pull = openLargePull();
    const { runs } = pull.repository.suite(pull.headSha);
    world.github.faults.before(UPDATE, () => pull.push({ 'note.png': '1' }, { from: 'main' }));
    world.github.faults.fail(({ path }) => path.endsWith(`/check-runs/${runs[0]?.id}`), '502-after');
    await world.github.waitFor(() => runs[0]?.conclusion);
    await world.idle();
    expect(runs.map(({ conclusion, annotations }) => [conclusion, annotations.length])).toEqual([['cancelled', 50]]);
  });

  it('leave no run open on a head that was replaced mid-check', async () => {
    const pull = world.library().openPull({ files: droppedColumn() });
    world.github.faults.before(UPDATE, () => pull.push({ 'note.png': '1' }));
    world.github.faults.fail(UPDATE, '502-before');
    await world.github.waitFor(() => pull.repository.checkRuns.length === 2);
    await world.idle();
    expect(pull.repository.checkRuns.map(({ conclusion }) => conclusion)).toEqual(['cancelled', 'failure']);
  });
});

describe('trouble at GitHub', () => {
  it('is waited out when it is a rate limit', async () => {
    world.github.faults.fail(CREATE, 'retry-after');
    const run = await world.github.waitForCheck(world.library().openPull({ files: droppedColumn() }));
    expect(rulesOf(run)).toEqual(['contract/column-removed']);
    expect(world.github.calls.some(({ status }) => status === 403)).toBe(true);
    expect(world.github.rateLimits.violations).toEqual([]);
  });

  it('that strikes one call in ten leaves every head with one right check', async () => {
    const repository = world.library();
    world.github.faults.random({
      share: 0.1,
      seed: 7,
      kinds: ['502-before', '502-after', 'drop-before', 'drop-after'],
    });
    const pulls = Array.from({ length: 12 }, () => repository.openPull({ files: droppedColumn() }));
    await world.idle();
    expect(world.github.calls.filter(({ fault }) => fault).length).toBeGreaterThan(3);
    expect(
      pulls.map(({ headSha }) => repository.suite(headSha).runs.map(({ annotations }) => annotations.length)),
    ).toEqual(pulls.map(() => [1]));
  });

  it('ends as a failed check that says why and how to retry, and the retry works', async () => {
    world.github.faults.fail('git', '502-before', ALWAYS);
    const pull = world.library().openPull({ files: manyContracts(1).before, fork: 'visitor' });
    const failed = await world.github.waitForCheck(pull);
    expect(failed).toMatchObject({ conclusion: 'failure', title: 'Holdfast could not check this change' });
    expect(failed.summary).toMatch(/git fetch failed.*502.*\*\*Re-run\*\*/s);
    expect(world.app.logged('Fetching a damaged repository afresh')).toEqual([]);

    world.github.faults.clear();
    failed.rerun();
    expect((await world.github.waitForCheck(pull, { after: failed })).conclusion).toBe('success');
  });

  it('ends as a failed check even when it comes before the run exists', async () => {
    world.github.faults.fail(/\/pulls/, { status: 403 }, ALWAYS);
    const pull = world.library().openPull({ files: manyContracts(1).before, fork: 'visitor-2' });
    const failed = await world.github.waitForCheck(pull);
    expect(failed.conclusion).toBe('failure');

    world.github.faults.clear();
    failed.rerun();
    expect((await world.github.waitForCheck(pull, { after: failed })).conclusion).toBe('success');
  });
});
