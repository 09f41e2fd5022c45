import type { Redis } from 'ioredis';
import { endsWithin } from '../deadline.js';
import { newEntry } from '../entry.js';
import type { Notes } from '../notes.js';
import type { Settings } from '../options.js';
import type { Depth, Handler, Job, Queue } from '../queue.js';
import { Runner } from '../runner.js';
import { COMMAND_TIMEOUT_MS, connect, patientTwin } from './connection.js';
import { redisNotes } from './redis-notes.js';
import { PREFIX, SharedSchedule } from './shared-schedule.js';
import { Shifts } from './shifts.js';

export async function openRedisQueue<T>(url: string, settings: Settings): Promise<Queue<T>> {
  const redis = await connect(url, settings.log);
  const shifts = new Shifts(redis, settings);
  await shifts.ready().catch((error: unknown) => {
    redis.disconnect();
    throw error;
  });
  return new RedisQueue(redis, shifts, settings);
}

class RedisQueue<T> implements Queue<T> {
  readonly notes: Notes;
  readonly #schedule: SharedSchedule<T>;
  #working?: { runner: Runner<T>; connection: Redis; heartbeat: NodeJS.Timeout };
  #closing?: Promise<void>;

  constructor(
    private readonly redis: Redis,
    private readonly shifts: Shifts,
    private readonly settings: Settings,
  ) {
    this.#schedule = new SharedSchedule(redis);
    this.notes = redisNotes(redis);
  }

  async add(job: Job<T>, options?: { delayMs?: number }): Promise<void> {
    await this.#schedule.add(newEntry(job, options?.delayMs)).catch(unavailable);
    void this.#wake();
  }

  start(handler: Handler<T>): void {
    const runner = new Runner(handler, this.settings);
    const connection = patientTwin(this.redis);
    const schedule = new SharedSchedule<T>(connection);
    this.shifts.start(connection, (lease, lost, dueAt) =>
      runner.work({
        lost,
        claim: async (room) => {
          // The instance that found the shift due may have a faster clock than this one.
          const { entry, nextDueAt } = await schedule.claim(lease, room, Math.max(Date.now(), dueAt));
          // A shift that may take no job passes its turn on.
          if (entry || lost.aborted) void this.#wake();
          if (nextDueAt) void this.#wake(nextDueAt);
          return entry;
        },
        settle: (_claimed, left) => schedule.settle(lease, left),
      }),
    );
    const heartbeat = setInterval(() => this.#wake(), this.settings.stalledMs / 4);
    this.#working = { runner, connection, heartbeat };
    void this.#wake();
  }

  depth(): Promise<Depth> {
    return this.#schedule.depth().catch(unavailable);
  }

  async checkHealth(): Promise<void> {
    // A write, since a Redis that is full or read-only still answers PING.
    await this.redis.set(`${PREFIX}:health`, Date.now()).catch(unavailable);
  }

  close(): Promise<void> {
    this.#closing ??= this.#close();
    return this.#closing;
  }

  async #close(): Promise<void> {
    clearInterval(this.#working?.heartbeat);
    await Promise.all([this.shifts.takeNoMore(), this.#working?.runner.drain()]);
    // What this instance leaves is for the others.
    await endsWithin(this.#wake(), COMMAND_TIMEOUT_MS);
    await endsWithin(this.shifts.close(), COMMAND_TIMEOUT_MS);
    this.#working?.connection.disconnect();
    this.redis.disconnect();
  }

  /** Nothing is lost if this fails, or the process dies first: the job is stored, and a heartbeat will wake it. */
  async #wake(at?: number): Promise<void> {
    await (at ? this.shifts.wakeAt(at) : this.shifts.wake()).catch(() => {});
  }
}

function unavailable(error: Error): never {
  const reason = error.name === 'MaxRetriesPerRequestError' ? 'it does not answer.' : error.message;
  throw new Error(`Can't use Redis: ${reason}`);
}
