import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { openQueue } from '../../../src/app/queue/open-queue.js';
import type { QueueOptions } from '../../../src/app/queue/options.js';
import type { Handler, Job, Queue } from '../../../src/app/queue/queue.js';
import { startRedis } from '../../support/redis.js';

export function job(key: string, more: Partial<Job<unknown>> = {}): Job<unknown> {
  return { key, tenant: 'a', priority: 'live', data: null, ...more };
}

export function until(check: () => unknown) {
  return vi.waitFor(check, { timeout: 60_000, interval: 10 });
}

export function emptied(queue: Queue<unknown>) {
  return until(async () => expect(await queue.depth()).toEqual({ waiting: 0, running: 0 }));
}

export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** Starts the queue with handlers that record their calls. */
export function start(queue: Queue<unknown>, handler: Partial<Handler<unknown>> = {}) {
  const run = vi.fn(handler.run ?? (async () => {}));
  const giveUp = vi.fn(handler.giveUp ?? (async () => {}));
  queue.start({ run, giveUp });
  return { run, giveUp, keys: () => run.mock.calls.map(([{ key }]) => key) };
}

/** A fresh store, and ways to open queues on it here or in another process. All is cleared when the test ends. */
export async function testBed(kind: 'files' | 'redis', redisSettings: string[] = []) {
  const dataDir = await mkdtemp(join(tmpdir(), 'holdfast-queue-'));
  const redis = kind === 'redis' ? await startRedis(redisSettings) : undefined;
  const log = { info: vi.fn(), warn: vi.fn(), error: vi.fn() };
  const shared = { dataDir, redisUrl: redis?.url, backoffMs: 5 };
  const journal = join(dataDir, 'journal');
  onTestFinished(async () => {
    await redis?.stop();
    await rm(dataDir, { recursive: true, force: true });
  });

  async function open(options: Partial<QueueOptions> = {}) {
    const queue = await openQueue<unknown>({ ...shared, log, ...options });
    onTestFinished(() => queue.close());
    return queue;
  }

  /** Runs instance.ts, which adds these jobs and then works. */
  function spawn(jobs: Job<unknown>[] = [], options: Partial<QueueOptions> = {}) {
    const plan = JSON.stringify({ options: { ...shared, stalledMs: 1000, ...options }, jobs, journal });
    const child = fork(join(import.meta.dirname, 'instance.ts'), [plan], { execArgv: ['--import', 'tsx'] });
    const exited = once(child, 'exit');
    const kill = async (signal: NodeJS.Signals = 'SIGKILL') => {
      child.kill(signal);
      return exited;
    };
    onTestFinished(async () => void (await kill()));
    return { child, exited, kill };
  }

  /** What spawned instances have done so far. */
  async function lines() {
    return (await readFile(journal, 'utf8').catch(() => '')).split('\n').filter(Boolean);
  }

  return { dataDir, redis, log, open, spawn, lines };
}
