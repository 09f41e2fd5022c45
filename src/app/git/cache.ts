import { readdir, rm, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import PQueue from 'p-queue';
import type { Logger } from 'pino';
import { launchThrough } from './launcher/launcher.js';
import { Mirror } from './mirror.js';
import { DamagedCacheError } from './remote.js';

/** A cached repository's name. With the installation in it, none can read what another has fetched. */
export interface CacheKey {
  readonly installation: number;
  readonly id: number;
}

/** Measuring a busy repository after every check would cost more than it tells. */
const TIDY_DELAY_MS = 5000;

/** The cached repositories, at `<installation>/<repository id>.git`, kept under a size cap. */
export class GitCache {
  private readonly mirrors = new Map<string, Mirror>();
  private readonly untidy = new Set<Mirror>();
  private readonly chores = new PQueue({ concurrency: 1 });
  private readonly closing = new AbortController();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly root: string,
    private readonly maxBytes: number,
    private readonly log: Logger,
    /** The address of the process that starts git, if there is one. */
    readonly launcher?: string,
  ) {
    this.chore(() => this.adopt());
  }

  get bytes(): number {
    return [...this.mirrors.values()].reduce((sum, mirror) => sum + mirror.bytes, 0);
  }

  /** The repository is not evicted while `work` runs. If it proves damaged, it is emptied and `work` runs again. */
  async use<T>(key: CacheKey, work: (mirror: Mirror) => Promise<T>): Promise<T> {
    const mirror = this.mirror(this.directory(key));
    const { generation } = mirror;
    mirror.users++;
    try {
      return await work(mirror);
    } catch (err) {
      if (!(err instanceof DamagedCacheError)) throw err;
      this.log.warn({ err, directory: mirror.directory }, 'Fetching a damaged repository afresh');
      await mirror.empty(generation);
      return await work(mirror);
    } finally {
      mirror.users--;
      mirror.usedAt = Date.now();
      this.untidy.add(mirror);
      this.timer ??= setTimeout(() => this.chore(() => this.tidy()), TIDY_DELAY_MS).unref();
    }
  }

  async removeRepository(key: CacheKey): Promise<void> {
    await this.mirror(this.directory(key)).empty();
  }

  async removeInstallation(installation: number): Promise<void> {
    const folder = join(this.root, String(installation));
    const mirrors = [...this.mirrors.values()].filter(({ directory }) => directory.startsWith(folder + sep));
    await Promise.all(mirrors.map((mirror) => mirror.empty()));
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** The installations that have anything on disk. */
  async installations(): Promise<number[]> {
    return (await namesIn(this.root)).filter((name) => /^\d+$/.test(name)).map(Number);
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    this.closing.abort();
    await this.chores.onIdle();
  }

  private directory({ installation, id }: CacheKey): string {
    if (!Number.isSafeInteger(installation) || !Number.isSafeInteger(id)) throw new TypeError('An id is not a number.');
    return join(this.root, String(installation), `${id}.git`);
  }

  private mirror(directory: string): Mirror {
    const mirror = this.mirrors.get(directory) ?? new Mirror(directory, launchThrough(this.launcher), this.log);
    this.mirrors.set(directory, mirror);
    return mirror;
  }

  private chore(work: () => Promise<void>): void {
    this.chores.add(work).catch((err: unknown) => this.log.warn({ err }, 'Could not tidy the git cache'));
  }

  /** Counts what an earlier process left. */
  private async adopt(): Promise<void> {
    for (const installation of await this.installations()) {
      const folder = join(this.root, String(installation));
      for (const name of await namesIn(folder)) {
        const mirror = this.mirror(join(folder, name));
        mirror.usedAt ||= await stat(join(mirror.directory, 'objects', 'pack')).then(
          ({ mtimeMs }) => mtimeMs,
          () => 0,
        );
        this.untidy.add(mirror);
      }
    }
    await this.tidy();
  }

  private async tidy(): Promise<void> {
    this.timer = undefined;
    const { signal } = this.closing;
    for (const mirror of [...this.untidy]) {
      if (signal.aborted) return;
      this.untidy.delete(mirror);
      await mirror.tidy(signal).catch((error: unknown) => {
        if (error instanceof DamagedCacheError) return mirror.empty();
        if (!signal.aborted) throw error;
        return undefined;
      });
    }
    await this.evict();
  }

  private async evict(): Promise<void> {
    let excess = this.bytes - this.maxBytes;
    if (excess <= 0) return;
    for (const mirror of [...this.mirrors.values()].sort((a, b) => a.usedAt - b.usedAt)) {
      if (excess <= 0) return;
      if (mirror.users > 0) continue;
      excess -= mirror.bytes;
      await mirror.empty();
    }
  }
}

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}
