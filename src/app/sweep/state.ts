import { mkdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import writeFileAtomic from 'write-file-atomic';

type Name = number | 'deliveries';

/** Where each sweep stopped, and what it has seen. Losing any of it costs only API calls. */
export class SweepState {
  /** Pull requests, by head and base, whose check was seen to be finished. */
  readonly finished = new LRUCache<string, true>({ max: 100_000 });

  constructor(private readonly directory: string) {}

  async read<T>(name: Name): Promise<Partial<T>> {
    try {
      return { ...JSON.parse(await readFile(this.path(name), 'utf8')) };
    } catch {
      return {};
    }
  }

  async write(name: Name, value: object): Promise<void> {
    await mkdir(this.directory, { recursive: true });
    await writeFileAtomic(this.path(name), JSON.stringify(value));
  }

  remove(name: Name): Promise<void> {
    return rm(this.path(name), { force: true });
  }

  private path(name: Name): string {
    return join(this.directory, `${name}.json`);
  }
}
