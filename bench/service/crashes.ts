import type { AppProcess } from '../../test/support/app-process.js';
import type { Site } from './site.js';

const KILLS = 5;

/** Kills the App, and Redis, at fixed points of the run and each time in the middle of a write to GitHub. */
export class Crashes {
  kills = 0;
  redisRestarts = 0;
  /** When each kill, and each of Redis's outages, began and ended. */
  readonly times: { from: number; to: number }[] = [];
  readonly #plan: { share: number; crash: () => Promise<void> }[];
  #underWay: Promise<void> = Promise.resolve();

  constructor(private readonly site: Site) {
    this.#plan = Array.from({ length: KILLS }, (_, n) => ({ share: (n + 1) / (KILLS + 1), crash: () => this.#kill() }));
    if (site.redis) this.#plan.splice(2, 0, { share: 0.42, crash: () => this.#restartRedis() });
  }

  advance(share: number): void {
    const next = this.#plan[0];
    if (!next || share < next.share) return;
    this.#plan.shift();
    this.#underWay = this.#underWay.then(next.crash);
    // `over` reports it.
    this.#underWay.catch(() => {});
  }

  over(): Promise<void> {
    return this.#underWay;
  }

  async #kill(): Promise<void> {
    const app = this.site.apps[this.kills % this.site.apps.length] as AppProcess;
    await this.#duringWrite(async () => {
      this.times.push({ from: Date.now(), to: Date.now() });
      await app.stop('SIGKILL');
    });
    this.kills++;
    await app.start();
  }

  async #restartRedis(): Promise<void> {
    const { redis } = this.site;
    const from = await this.#duringWrite(async () => redis?.kill());
    // Longer than a webhook waits for Redis.
    await this.site.pause(2500);
    await redis?.restart();
    this.times.push({ from, to: Date.now() });
    this.redisRestarts++;
  }

  /** The write then takes effect, and its sender may never hear of it. Gives the time. */
  async #duringWrite(crash: () => Promise<unknown>): Promise<number> {
    let at = 0;
    let crashing: Promise<unknown> | undefined;
    const begin = (): Promise<unknown> => {
      at ||= Date.now();
      crashing ??= crash();
      return crashing;
    };
    this.site.github.faults.before(/^(POST|PATCH) .*\/check-runs/, begin);
    await this.site.until(() => at > 0, 15);
    await begin();
    return at;
  }
}
