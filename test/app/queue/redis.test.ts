import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { UserError } from '../../../src/user-error.js';
import { hasRedis } from '../../support/redis.js';
import { emptied, gate, job, start, testBed, until } from './bed.js';

describe.skipIf(!hasRedis('the tests of several instances and of Redis outages'))('Redis', () => {
  it('shares the work between instances, and never overlaps a lane', async () => {
    const bed = await testBed('redis');
    const queues = [await bed.open({ concurrency: 3 }), await bed.open({ concurrency: 3 })];
    const busy = new Set();
    const overlaps: unknown[] = [];
    const allSlotsUsed = gate();
    for (let n = 0; n < 160; n++)
      await queues[n % 2].add(job(`${n}`, { lane: `${Math.floor(n / 20)}`, tenant: `${n % 3}` }));
    const instances = queues.map((queue) =>
      start(queue, {
        async run({ lane }) {
          if (busy.has(lane)) overlaps.push(lane);
          if (busy.add(lane).size === 6) allSlotsUsed.open();
          await allSlotsUsed.opened.then(() => setImmediate());
          busy.delete(lane);
        },
      }),
    );
    await emptied(queues[0]);
    const ran = instances.flatMap(({ keys }) => keys());
    expect([overlaps, ran.length, new Set(ran).size]).toEqual([[], 160, 160]);
  });

  it("takes over a killed instance's job, and its lane", async () => {
    const bed = await testBed('redis');
    const victim = bed.spawn([job('a', { data: 'hang' })], { stalledMs: 4000, concurrency: 1 });
    await until(async () => expect(await bed.lines()).toEqual(['start a 1']));
    const queue = await bed.open({ stalledMs: 4000 });
    const { run, keys } = start(queue);
    for (const each of [job('same lane', { lane: 'a' }), job('free')]) await queue.add(each);
    await until(() => expect(keys()).toEqual(['free']));
    await victim.kill();
    await emptied(queue);
    expect(run.mock.calls.map(([{ key }, { attempt }]) => `${key} ${attempt}`).sort()).toEqual([
      'a 2',
      'free 1',
      'same lane 1',
    ]);
  });

  it('ignores what a frozen instance says of a job that was taken from it', async () => {
    const bed = await testBed('redis');
    const frozen = bed.spawn([job('a', { data: 'hang' })], { stalledMs: 2000 });
    await until(async () => expect(await bed.lines()).toEqual(['start a 1']));
    frozen.child.kill('SIGSTOP');
    const queue = await bed.open({ stalledMs: 8000 });
    const held = gate();
    const { run } = start(queue, { run: () => held.opened });
    await until(() => expect(run).toHaveBeenCalled());
    frozen.child.kill('SIGCONT');
    await frozen.kill('SIGTERM');
    expect(await queue.depth()).toEqual({ waiting: 0, running: 1 });
    expect(await bed.lines()).toEqual(['start a 1']);
    held.open();
    await emptied(queue);
  });

  it('refuses jobs while Redis is down, and loses none of those it took', async () => {
    const bed = await testBed('redis');
    const queue = await bed.open({ concurrency: 1, stalledMs: 60_000 });
    const held = gate();
    const { keys } = start(queue, { run: () => held.opened });
    for (const key of ['running', 'waiting']) await queue.add(job(key));
    await until(() => expect(keys()).toEqual(['running']));
    await bed.redis?.kill();
    held.open();
    const refused = [queue.add(job('refused')), queue.checkHealth(), queue.depth()];
    await Promise.all(refused.map((each) => expect(each).rejects.toThrow(/^Can't use Redis/)));
    await bed.redis?.restart();
    await until(() => queue.checkHealth());
    await queue.add(job('later'));
    await emptied(queue);
    expect(keys().filter((key) => key !== 'refused')).toEqual(['running', 'waiting', 'later']);
    expect(bed.log.error.mock.calls).toEqual([[{}, expect.stringMatching(/^Lost the connection/)]]);
  });

  it('stops a job when it can no longer hold its lane, and runs it again when Redis is back', async () => {
    const bed = await testBed('redis');
    const queue = await bed.open({ stalledMs: 2000, attempts: 1 });
    const { run, giveUp } = start(queue);
    run.mockImplementationOnce((_job, { signal }) => once(signal, 'abort').then(() => signal.throwIfAborted()));
    await queue.add(job('a'));
    await until(() => expect(run).toHaveBeenCalled());
    await bed.redis?.kill();
    await until(() => expect(run.mock.calls[0][1].signal.reason?.message).toMatch(/^Lost touch/));
    await bed.redis?.restart();
    await emptied(queue);
    expect([run.mock.calls.length, giveUp.mock.calls.length]).toEqual([2, 0]);
  });

  it('keeps the lane of a job that runs for longer than the stall time', async () => {
    const bed = await testBed('redis');
    const queue = await bed.open({ stalledMs: 3000 });
    const held = gate();
    const { run } = start(queue, { run: async ({ key }) => (key === 'long' ? held.opened : held.open()) });
    await queue.add(job('long'));
    await until(() => expect(run).toHaveBeenCalled());
    await queue.add(job('ends it'), { delayMs: 3500 });
    await emptied(queue);
    expect(run.mock.calls.map(([, { signal }]) => signal.aborted)).toEqual([false, false]);
  });

  it('lets the process end after SIGTERM while Redis is down', async () => {
    const bed = await testBed('redis');
    const instance = bed.spawn([job('a', { data: 'until SIGTERM' })], { drainMs: 100, graceMs: 100 });
    await until(async () => expect(await bed.lines()).toContain('start a 1'));
    await bed.redis?.kill();
    expect(await instance.kill('SIGTERM')).toEqual([0, null]);
  });

  it('warns if Redis keeps nothing on disk', async () => {
    const bed = await testBed('redis', ['--appendonly', 'no']);
    await bed.open();
    expect(bed.log.warn).toHaveBeenCalledWith(expect.anything(), expect.stringContaining('appendonly'));
  });

  it('names a wrong password or address at start, without repeating the password', async () => {
    const bed = await testBed('redis', ['--requirepass', 'right']);
    const withPassword = (password: string) => ({ redisUrl: bed.redis?.url.replace('//', `//:${password}@`) });
    const error = await bed.open(withPassword('hunter2')).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UserError);
    expect(error.message).toMatch(/^Can't use Redis at 127\.0\.0\.1:\d+: WRONGPASS/);
    expect(error.message).not.toContain('hunter2');
    await expect(bed.open({ redisUrl: bed.redis?.url.replace('redis://', '') })).rejects.toThrow(/must look like/);
    await expect((await bed.open(withPassword('right'))).checkHealth()).resolves.toBeUndefined();
  });
});
