import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { describe, expect, it } from 'vitest';
import { droppedColumn } from '../../examples/demo/library.js';
import { sharedWorld } from '../support/app-world.js';

const world = sharedWorld();

function heldOpening() {
  const repository = world.library();
  world.github.webhooks.hold();
  const pull = repository.openPull({ files: droppedColumn() });
  const event = world.github.webhooks.take().find(({ action }) => action === 'opened');
  if (!event) throw new Error('No webhook was raised.');
  return { pull, event };
}

describe('a webhook', () => {
  it('with a wrong signature is rejected, and starts nothing', async () => {
    const { pull, event } = heldOpening();
    expect((await world.github.webhooks.send(event, { secret: 'development' })).statusCode).toBe(400);
    await world.idle();
    expect(pull.repository.checkRuns).toEqual([]);
  });

  it('is answered before its work is done', async () => {
    const { pull, event } = heldOpening();
    const answered = world.github.webhooks.send(event);
    world.github.faults.before(/check-runs/, () => answered);
    expect((await answered).statusCode).toBe(200);
    expect((await world.github.waitForCheck(pull)).conclusion).toBe('failure');
  });

  it('is answered with an error, and health fails, while it cannot be stored', async () => {
    const { event } = heldOpening();
    const { dataDir, url } = world.app;
    await world.idle();
    renameSync(dataDir, `${dataDir}-away`);
    writeFileSync(dataDir, '');
    try {
      expect((await world.github.webhooks.send(event)).statusCode).toBe(500);
      expect((await fetch(`${url}/healthz`)).status).toBe(503);
    } finally {
      rmSync(dataDir);
      renameSync(`${dataDir}-away`, dataDir);
    }
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
  });

  it.each([
    ['declared', { 'content-length': 26 * 2 ** 20 }, 1],
    ['streamed', {}, 26 * 2 ** 20],
  ])('past 25 MB is refused before it ends: %s', async (_, headers, bytes) => {
    const status = await new Promise((resolve, reject) => {
      const sending = request(world.app.webhookUrl, { method: 'POST', headers }, (response) => {
        resolve(response.statusCode);
        sending.destroy();
      });
      sending.on('error', reject).write(Buffer.alloc(bytes));
    });
    expect(status).toBe(413);
  });
});

describe('operations', () => {
  it('can follow a delivery through the log, and read the metrics', async () => {
    const { pull, event } = heldOpening();
    await world.github.webhooks.send(event);
    const finished = await world.github.waitFor(() =>
      world.app.logged('Check finished').find(({ sha }) => sha === pull.headSha),
    );
    expect(finished).toMatchObject({
      delivery: event.guid,
      repository: pull.repository.fullName,
      conclusion: 'failure',
    });

    const metrics = await world.metrics();
    expect(metrics).toMatch(/^holdfast_findings_total{rule="contract\/column-removed",level="error"} [1-9]/m);
    expect(metrics).toMatch(/^holdfast_check_seconds_count [1-9]/m);
    expect(metrics).toMatch(/^holdfast_queue_depth{state="waiting"} \d/m);
    expect(metrics).toMatch(new RegExp(`^holdfast_api_remaining{installation="${event.installationId}"} 499\\d`, 'm'));
  });

  it('get a 404 for any other route', async () => {
    expect((await fetch(world.app.webhookUrl)).status).toBe(404);
  });
});
