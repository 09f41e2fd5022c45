import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import PQueue from 'p-queue';
import type { Logger } from 'pino';
import type { Launch } from '../../snapshot/git-process.js';
import { PartialClone } from './partial-clone.js';
import type { Remote } from './remote.js';

export interface Wanted {
  readonly head: string;
  readonly branch: string;
  /** The branch's commit, where it is known. */
  readonly tip: string | undefined;
  /** Blobs that are likely to be read. They come along where that saves a fetch. */
  readonly blobs?: readonly string[];
}

export interface Fetched {
  readonly tip: string;
  /** Objects that have just arrived, and so need no looking for. */
  readonly present: readonly string[];
}

/** Every fetch adds a pack, and git opens them all. */
const MAX_PACKS = 60;
const MAX_HAVES = 16;

/** One cached repository. What moves a ref or removes a pack takes turns. Adding a pack needs no lock. */
export class Mirror {
  /** Kept by the cache, to choose what to evict. */
  users = 0;
  usedAt = 0;
  bytes = 0;
  /** Rises each time that the repository is emptied. */
  generation = 0;
  private readonly clone: PartialClone;
  private readonly writes = new PQueue({ concurrency: 1 });
  private readonly commits = new LRUCache<string, true>({ max: 64 });

  constructor(
    readonly directory: string,
    launch?: Launch,
    log?: Logger,
  ) {
    this.clone = new PartialClone(directory, launch, log);
  }

  /** Makes sure of both commits, with no process at all if they were fetched before. */
  async fetch(remote: Remote, wanted: Wanted, signal?: AbortSignal): Promise<Fetched> {
    // Jobs that come together for a new repository wait for its first fetch, and then need only a top-up each.
    if (this.commits.size === 0 && this.writes.pending > 0) await this.writes.add(async () => {});
    return (await this.topUp(remote, wanted)) ?? this.writes.add(() => this.fetchInFull(remote, wanted, signal));
  }

  /** Does nothing if it has been emptied since that generation, so that jobs that fail together repair it once. */
  empty(generation: number = this.generation): Promise<void> {
    return this.writes.add(async () => {
      if (generation !== this.generation) return;
      this.generation++;
      this.bytes = 0;
      this.commits.clear();
      await rm(this.directory, { recursive: true, force: true, maxRetries: 3 });
    });
  }

  /** Measures the repository, and first joins its packs if there are many. */
  async tidy(signal: AbortSignal): Promise<void> {
    const folder = this.clone.packs;
    const list = (): Promise<string[]> => readdir(folder).catch(() => []);
    if ((await list()).filter((name) => name.endsWith('.pack')).length > MAX_PACKS) {
      await this.writes.add(() => this.clone.repack(signal));
    }
    const sizes = (await list())
      .filter((name) => !name.endsWith('.promisor'))
      .map((name) =>
        stat(join(folder, name)).then(
          ({ size }) => size,
          () => 0,
        ),
      );
    this.bytes = (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
  }

  /** The quick way, which needs the id of each commit and some history to build on. */
  private async topUp(remote: Remote, { head, tip, blobs = [] }: Wanted): Promise<Fetched | undefined> {
    if (!tip || this.commits.size === 0 || !this.exists()) return undefined;
    const missing = [...new Set([head, tip])].filter((commit) => !this.commits.get(commit));
    if (missing.length === 0) return { tip, present: [] };
    const { generation } = this;
    const present = await this.clone.topUp(
      remote,
      [...missing, ...blobs],
      [...this.commits.keys()].slice(0, MAX_HAVES),
    );
    if (generation !== this.generation || !missing.every((commit) => present.includes(commit))) return undefined;
    this.commits.set(head, true).set(tip, true);
    return { tip, present };
  }

  private async fetchInFull(remote: Remote, { head, branch, tip }: Wanted, signal?: AbortSignal): Promise<Fetched> {
    if (!this.exists()) {
      this.commits.clear();
      await mkdir(this.directory, { recursive: true, mode: 0o700 });
      await this.clone.create();
    }
    // The refs are there to tell the server what we have. Hashing keeps `a` and `a/b` from clashing on disk.
    const tipRef = `refs/tips/${createHash('sha1').update(branch).digest('hex')}`;
    await this.clone.fetch(remote, [`+${tip ?? `refs/heads/${branch}`}:${tipRef}`, `+${head}:refs/last-head`], signal);
    const fetched = tip ?? (await this.clone.resolve(tipRef));
    this.commits.set(head, true).set(fetched, true);
    return { tip: fetched, present: [] };
  }

  private exists(): boolean {
    return existsSync(join(this.directory, 'HEAD'));
  }
}
