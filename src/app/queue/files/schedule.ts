import { coalesce, type Entry, laneOf, SUSPECT_KILLS } from '../entry.js';
import type { Depth, Priority } from '../queue.js';
import type { Room } from '../runner.js';

/** What is stored under one key. */
export interface KeyState<T> {
  waiting?: Entry<T>;
  running?: Entry<T>;
}

/** Decides which job is next. redis/scripts.ts does the same inside Redis. */
export class Schedule<T> {
  readonly #waiting = new Map<string, Entry<T>>();
  readonly #running = new Map<string, Entry<T>>();
  readonly #busyLanes = new Set<string>();
  readonly #delayed = new Set<Entry<T>>();
  /** The keys that are due, by tenant. Maps and sets keep their order, which is the order of turns. */
  readonly #ready: Record<Priority, Map<string, Set<string>>> = { live: new Map(), background: new Map() };
  #nextDueAt = Number.POSITIVE_INFINITY;

  /** No delayed job is due before this. */
  get nextDueAt(): number {
    return this.#nextDueAt;
  }

  get depth(): Depth {
    return { waiting: this.#waiting.size, running: this.#running.size };
  }

  stateOf(key: string): KeyState<T> {
    return { waiting: this.#waiting.get(key), running: this.#running.get(key) };
  }

  add(entry: Entry<T>): void {
    this.#place(coalesce(this.#waiting.get(entry.job.key), entry));
  }

  claim(room: Room): Entry<T> | undefined {
    this.#promote();
    const entry = this.#next(room);
    if (!entry) return undefined;
    const { key, tenant, priority } = entry.job;
    this.#remove(entry);
    const tenants = this.#ready[priority];
    const others = tenants.get(tenant);
    tenants.delete(tenant);
    if (others) tenants.set(tenant, others);
    this.#running.set(key, entry);
    this.#busyLanes.add(laneOf(entry.job));
    return entry;
  }

  settle({ job }: Entry<T>, left: Entry<T> | undefined): void {
    this.#running.delete(job.key);
    this.#busyLanes.delete(laneOf(job));
    const newer = this.#waiting.get(job.key);
    if (left) this.#place(newer ? coalesce(left, newer) : left);
  }

  #next(room: Room): Entry<T> | undefined {
    for (const priority of room.priorities) {
      for (const [tenant, keys] of this.#ready[priority]) {
        if (room.sated.includes(tenant)) continue;
        for (const key of keys) {
          const entry = this.#waiting.get(key);
          if (!entry || this.#running.has(key) || this.#busyLanes.has(laneOf(entry.job))) continue;
          if (room.suspects || entry.kills < SUSPECT_KILLS) return entry;
        }
      }
    }
    return undefined;
  }

  #place(entry: Entry<T>): void {
    const { key, tenant, priority } = entry.job;
    const replaced = this.#waiting.get(key);
    const keepsPlace = this.#ready[priority].get(tenant)?.has(key);
    if (replaced && !keepsPlace) this.#remove(replaced);
    this.#waiting.set(key, entry);
    if (keepsPlace) return;
    if (entry.dueAt > Date.now()) {
      this.#delayed.add(entry);
      this.#nextDueAt = Math.min(this.#nextDueAt, entry.dueAt);
    } else {
      const tenants = this.#ready[priority];
      tenants.set(tenant, (tenants.get(tenant) ?? new Set<string>()).add(key));
    }
  }

  #remove(entry: Entry<T>): void {
    const { key, tenant, priority } = entry.job;
    this.#waiting.delete(key);
    this.#delayed.delete(entry);
    const keys = this.#ready[priority].get(tenant);
    keys?.delete(key);
    if (keys?.size === 0) this.#ready[priority].delete(tenant);
  }

  #promote(): void {
    if (Date.now() < this.#nextDueAt) return;
    this.#nextDueAt = Number.POSITIVE_INFINITY;
    for (const entry of [...this.#delayed].sort((a, b) => a.dueAt - b.dueAt)) this.#place(entry);
  }
}
