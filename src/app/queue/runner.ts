import { setMaxListeners } from 'node:events';
import PQueue from 'p-queue';
import { attempt } from './attempt.js';
import { endsWithin } from './deadline.js';
import { type Entry, SUSPECT_KILLS } from './entry.js';
import type { Settings } from './options.js';
import type { Handler, Priority } from './queue.js';

const TENANT_SHARE = 0.75;

/** Which jobs this instance has room for. */
export interface Room {
  /** In order of preference. Empty when it takes no more jobs. */
  priorities: Priority[];
  suspects: boolean;
  /** Tenants that have all the slots that one may have. */
  sated: string[];
}

/** One slot's use of the store. It lasts for as long as there are jobs that can start. */
export interface Shift<T> {
  /** Takes the next job and its lane. */
  claim(room: Room): Promise<Entry<T> | undefined>;
  /** Records that the job runs, if the claim has not. Never rejects. */
  begin?(claimed: Entry<T>): Promise<void>;
  /** Frees the lane, and stores what is left of the job. */
  settle(claimed: Entry<T>, left: Entry<T> | undefined): Promise<void>;
  /** Aborted if another instance may have taken the lane. */
  lost?: AbortSignal;
}

/** Runs the jobs of one instance, whatever stores them. */
export class Runner<T> {
  /** One at a time, so that each claim sees the room that the last one left. */
  readonly #claims = new PQueue({ concurrency: 1 });
  readonly #shifts = new PQueue();
  readonly #running = new Set<Entry<T>>();
  readonly #stop = new AbortController();
  #draining = false;

  constructor(
    private readonly handler: Handler<T>,
    private readonly settings: Settings,
  ) {
    setMaxListeners(settings.concurrency, this.#stop.signal);
  }

  work(shift: Shift<T>): Promise<void> {
    const interruptions = shift.lost ? [this.#stop.signal, shift.lost] : [this.#stop.signal];
    return this.#shifts.add(async () => {
      for (let entry = await this.#claim(shift); entry; entry = await this.#claim(shift)) {
        await shift.begin?.(entry);
        const left = await attempt(entry, this.handler, this.settings, interruptions);
        this.#running.delete(entry);
        await shift.settle(entry, left);
      }
    });
  }

  async drain(): Promise<void> {
    const { drainMs, graceMs, log } = this.settings;
    this.#draining = true;
    if (await endsWithin(this.#shifts.onIdle(), drainMs)) return;
    log.warn(
      { running: this.#running.size },
      'Stopping the jobs that still run. They stay stored, and will run again.',
    );
    this.#stop.abort(new Error('Holdfast is shutting down.'));
    // Once for the jobs to end, and once more for the store to take them back.
    await endsWithin(this.#shifts.onIdle(), 2 * graceMs);
  }

  #claim(shift: Shift<T>): Promise<Entry<T> | undefined> {
    return this.#claims.add(async () => {
      const entry = await shift.claim(this.#room(shift));
      if (entry) this.#running.add(entry);
      return entry;
    });
  }

  #room(shift: Shift<T>): Room {
    if (this.#draining || shift.lost?.aborted) return { priorities: [], suspects: false, sated: [] };
    const running = [...this.#running];
    const background = running.filter(({ job }) => job.priority === 'background').length;
    // Turns alone would let one tenant's slow jobs, such as the first fetch of a huge repository, fill every slot.
    const share = Math.ceil(this.settings.concurrency * TENANT_SHARE);
    const tenants = running.map(({ job }) => job.tenant);
    return {
      // Half of the slots are kept for live work, which would otherwise wait for a long background job to end.
      priorities:
        background < Math.max(1, Math.floor(this.settings.concurrency / 2)) ? ['live', 'background'] : ['live'],
      suspects: running.every(({ kills }) => kills < SUSPECT_KILLS),
      sated: [...new Set(tenants)].filter((tenant) => tenants.filter((each) => each === tenant).length >= share),
    };
  }
}
