import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import PQueue from 'p-queue';
import { UserError } from '../../../user-error.js';
import { type Entry, newEntry } from '../entry.js';
import type { Notes } from '../notes.js';
import type { Settings } from '../options.js';
import type { Depth, Handler, Job, Queue } from '../queue.js';
import { type Room, Runner } from '../runner.js';
import { openFileNotes } from './file-notes.js';
import { lockFolder } from './folder-lock.js';
import { JobFolder } from './job-folder.js';
import { Schedule } from './schedule.js';

/** A longer wait is taken in steps, since a timer overflows and the clock may be set. */
const LONGEST_TIMER_MS = 60_000;

export async function openFileQueue<T>(dataDir: string, settings: Settings): Promise<Queue<T>> {
  const path = resolve(dataDir, 'jobs');
  let unlock: (() => Promise<void>) | undefined;
  try {
    await mkdir(path, { recursive: true, mode: 0o700 });
    unlock = await lockFolder(path);
    if (unlock) {
      const folder = new JobFolder<T>(path, settings.log);
      return new FileQueue(folder, await folder.load(), await openFileNotes(folder), unlock, settings);
    }
  } catch (error) {
    await unlock?.();
    throw new UserError(
      `Can't keep jobs in ${path}: ${(error as Error).message}. Set HOLDFAST_DATA_DIR to a folder on a local disk that this user can write to.`,
    );
  }
  throw new UserError(
    `Another Holdfast process is using ${dataDir}. Stop it, or give this one its own HOLDFAST_DATA_DIR. To share the work between instances, set HOLDFAST_REDIS_URL.`,
  );
}

class FileQueue<T> implements Queue<T> {
  readonly #schedule = new Schedule<T>();
  readonly #slots: PQueue;
  #runner?: Runner<T>;
  #timer?: NodeJS.Timeout;
  #closing?: Promise<void>;
  #closed = false;

  constructor(
    private readonly folder: JobFolder<T>,
    stored: Entry<T>[],
    readonly notes: Notes,
    private readonly unlock: () => Promise<void>,
    private readonly settings: Settings,
  ) {
    this.#slots = new PQueue({ concurrency: settings.concurrency });
    for (const entry of stored) this.#schedule.add(entry);
  }

  async add(job: Job<T>, options?: { delayMs?: number }): Promise<void> {
    this.#assertOpen();
    this.#schedule.add(newEntry(job, options?.delayMs));
    // Woken afterwards, so that the answer does not wait behind the write that marks the job as running.
    await this.#save(job.key).finally(() => this.#wake());
  }

  start(handler: Handler<T>): void {
    this.#runner = new Runner(handler, this.settings);
    this.#wake();
  }

  async depth(): Promise<Depth> {
    return this.#schedule.depth;
  }

  async checkHealth(): Promise<void> {
    this.#assertOpen();
    await this.folder.probe();
  }

  close(): Promise<void> {
    this.#closing ??= this.#close();
    return this.#closing;
  }

  async #close(): Promise<void> {
    await this.#runner?.drain();
    this.#closed = true;
    clearTimeout(this.#timer);
    await this.folder.flush();
    await this.unlock();
  }

  #assertOpen(): void {
    if (this.#closed) throw new Error('The queue is closed.');
  }

  /** One waiting shift is enough, since each shift that finds a job wakes the next. */
  #wake(): void {
    const runner = this.#runner;
    if (!runner || this.#closing || this.#slots.size > 0) return;
    void this.#slots.add(() =>
      runner.work({
        claim: async (room) => this.#claim(room),
        // Not inside the claim, where each job's write would hold up the start of the next.
        begin: ({ job }) => this.#record(job.key),
        settle: (claimed, left) => {
          this.#schedule.settle(claimed, left);
          return this.#record(claimed.job.key);
        },
      }),
    );
  }

  #claim(room: Room): Entry<T> | undefined {
    const entry = this.#schedule.claim(room);
    if (entry) this.#wake();
    clearTimeout(this.#timer);
    const waitMs = this.#schedule.nextDueAt - Date.now();
    if (Number.isFinite(waitMs) && !this.#closing) {
      this.#timer = setTimeout(() => this.#wake(), Math.min(waitMs, LONGEST_TIMER_MS));
    }
    return entry;
  }

  async #save(key: string): Promise<void> {
    this.#assertOpen();
    await this.folder.save(key, this.#schedule.stateOf(key));
  }

  /** A full disk must not stop the work. The older file stays, so at worst the job runs again after a restart. */
  #record(key: string): Promise<void> {
    return this.#save(key).catch((error: Error) =>
      this.settings.log.error({ key, reason: error.message }, "Could not save a job's progress."),
    );
  }
}
