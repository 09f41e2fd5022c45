import { type Job, Queue, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Settings } from '../options.js';
import { type Lease, PREFIX } from './shared-schedule.js';

const NAME = 'shifts';
/** A shift may hold a lane, so BullMQ must never give up on one. */
const FOR_EVER = 2 ** 31;

interface ShiftData {
  dueAt: number;
}

type Work = (lease: Lease, lost: AbortSignal, dueAt: number) => Promise<void>;

/**
 * The BullMQ side. Each BullMQ job is a shift, which runs jobs from the shared schedule until none can start.
 * BullMQ wakes an instance that has a free slot, times delays, and hands a dead instance's shifts to another.
 */
export class Shifts {
  readonly #queue: Queue<ShiftData>;
  readonly #watchdogs = new Map<string, NodeJS.Timeout>();
  #worker?: Worker<ShiftData>;

  constructor(
    redis: Redis,
    private readonly settings: Settings,
  ) {
    this.#queue = new Queue(NAME, {
      connection: redis,
      prefix: PREFIX,
      streams: { events: { maxLen: 100 } },
      defaultJobOptions: { removeOnComplete: true, attempts: FOR_EVER, backoff: 1000, stackTraceLimit: 1 },
    });
    // The connection reports outages.
    this.#queue.on('error', () => {});
  }

  async ready(): Promise<void> {
    await this.#queue.waitUntilReady();
  }

  /** One waiting shift is enough, since each shift that finds a job wakes the next. */
  async wake(): Promise<void> {
    if ((await this.#queue.getWaitingCount()) === 0) await this.#queue.add('shift', { dueAt: 0 });
  }

  async wakeAt(dueAt: number): Promise<void> {
    await this.#queue.add('shift', { dueAt }, { jobId: `due-${dueAt}`, delay: Math.max(0, dueAt - Date.now()) });
  }

  start(connection: Redis, work: Work): void {
    const { concurrency, stalledMs, log } = this.settings;
    this.#worker = new Worker(NAME, (job, token) => this.#hold(job, token ?? '', work), {
      connection,
      prefix: PREFIX,
      concurrency,
      lockDuration: stalledMs,
      lockRenewTime: stalledMs / 4,
      stalledInterval: Math.ceil(stalledMs / 4),
      maxStalledCount: FOR_EVER,
      runRetryDelay: 500,
    });
    this.#worker.on('locksRenewed', ({ jobIds }) => {
      for (const id of jobIds) this.#watchdogs.get(id)?.refresh();
    });
    const report = (error: Error): void => {
      if (connection.status === 'ready') log.warn({ reason: error.message }, 'The queue met a problem in Redis.');
    };
    this.#worker.on('error', report).on('failed', (_job, error) => report(error));
  }

  async takeNoMore(): Promise<void> {
    await this.#worker?.pause(true);
  }

  async close(): Promise<void> {
    await Promise.all([this.#worker?.close(true), this.#queue.close()]);
  }

  /** An instance that is cut off from Redis is never told that its lock ran out, so it keeps the time itself. */
  async #hold({ id = '', data }: Job<ShiftData>, token: string, work: Work): Promise<void> {
    const lost = new AbortController();
    const watchdog = setTimeout(
      () => lost.abort(new Error('Lost touch with Redis, so another instance may take this job.')),
      this.settings.stalledMs * 0.8,
    ).unref();
    this.#watchdogs.set(id, watchdog);
    try {
      await work({ id, token, lockKey: `${this.#queue.toKey(id)}:lock` }, lost.signal, data.dueAt);
    } finally {
      clearTimeout(watchdog);
      if (this.#watchdogs.get(id) === watchdog) this.#watchdogs.delete(id);
    }
  }
}
