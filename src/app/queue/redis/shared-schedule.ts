import type { Redis } from 'ioredis';
import { type Entry, laneOf } from '../entry.js';
import type { Depth } from '../queue.js';
import type { Room } from '../runner.js';
import { ADD, CLAIM, DEPTH, SETTLE } from './scripts.js';

/** The number is the format's version: a release that changes the format takes the next, and moves the jobs over. */
export const PREFIX = 'holdfast:1';
const SCHEDULE = `${PREFIX}:schedule:`;

/** A shift as BullMQ has given it to this instance. */
export interface Lease {
  id: string;
  lockKey: string;
  token: string;
}

type Scripts = Record<
  'addJob' | 'claimJob' | 'settleJob' | 'countJobs',
  (...keysAndArguments: (string | number)[]) => Promise<unknown>
>;

export class SharedSchedule<T> {
  readonly #scripts: Scripts;

  constructor(redis: Redis) {
    redis.defineCommand('addJob', { numberOfKeys: 1, lua: ADD });
    redis.defineCommand('claimJob', { numberOfKeys: 2, lua: CLAIM });
    redis.defineCommand('settleJob', { numberOfKeys: 1, lua: SETTLE });
    redis.defineCommand('countJobs', { numberOfKeys: 1, lua: DEPTH });
    this.#scripts = redis as Redis & Scripts;
  }

  async add(entry: Entry<T>): Promise<void> {
    await this.#scripts.addJob(SCHEDULE, Date.now(), toRecord(entry));
  }

  async claim(lease: Lease, room: Room, now: number): Promise<{ entry?: Entry<T>; nextDueAt?: number }> {
    const { id, lockKey, token } = lease;
    const reply = await this.#scripts.claimJob(SCHEDULE, lockKey, now, id, token, JSON.stringify(room));
    if (typeof reply === 'string') return { entry: fromRecord(reply) };
    return typeof reply === 'number' ? { nextDueAt: reply } : {};
  }

  async settle({ id, token }: Lease, left: Entry<T> | undefined): Promise<void> {
    await this.#scripts.settleJob(SCHEDULE, Date.now(), id, token, left ? toRecord(left) : '');
  }

  async depth(): Promise<Depth> {
    const [waiting, running] = (await this.#scripts.countJobs(SCHEDULE, Date.now())) as [number, number];
    return { waiting, running };
  }
}

/** The entry stays text, since Lua's JSON would round its numbers and turn its empty lists into objects. */
function toRecord(entry: Entry<unknown>): string {
  const { job, dueAt, kills } = entry;
  const { key, tenant, priority } = job;
  return JSON.stringify({ key, lane: laneOf(job), tenant, priority, dueAt, kills, entry: JSON.stringify(entry) });
}

function fromRecord<T>(text: string): Entry<T> {
  const record = JSON.parse(text);
  const entry: Entry<T> = JSON.parse(record.entry);
  return { ...entry, job: { ...entry.job, priority: record.priority }, dueAt: record.dueAt, kills: record.kills };
}
