import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, inflateSync } from 'node:zlib';
import { LRUCache } from 'lru-cache';

export type ObjectType = 'blob' | 'tree' | 'commit';
export interface GitObject {
  type: ObjectType;
  content: Buffer;
}

export const NO_OBJECT = '0'.repeat(40);

/** The loose objects of a bare repository, read and written in process because spawning git would dominate a benchmark. */
export class ObjectStore {
  readonly #recent = new LRUCache<string, GitObject>({
    maxSize: 8_000_000,
    sizeCalculation: (object) => object.content.length + 200,
  });

  constructor(readonly gitDir: string) {}

  write(type: ObjectType, content: Buffer): string {
    const stored = Buffer.concat([Buffer.from(`${type} ${content.length}\0`), content]);
    const sha = createHash('sha1').update(stored).digest('hex');
    const path = this.#path(sha);
    if (!existsSync(path)) {
      mkdirSync(join(path, '..'), { recursive: true });
      // A git process may be serving a fetch, and must never see half an object.
      const draft = join(this.gitDir, 'draft');
      writeFileSync(draft, deflateSync(stored, { level: 1 }));
      renameSync(draft, path);
    }
    this.#recent.set(sha, { type, content });
    return sha;
  }

  find(sha: string): GitObject | undefined {
    const known = this.#recent.get(sha);
    if (known || !/^[0-9a-f]{40}$/.test(sha) || !existsSync(this.#path(sha))) return known;
    const stored = inflateSync(readFileSync(this.#path(sha)));
    const type = stored.toString('latin1', 0, stored.indexOf(' ')) as ObjectType;
    const object = { type, content: stored.subarray(stored.indexOf(0) + 1) };
    this.#recent.set(sha, object);
    return object;
  }

  has(type: ObjectType, sha: string): boolean {
    return this.find(sha)?.type === type;
  }

  read(type: ObjectType, sha: string): Buffer {
    const object = this.find(sha);
    if (object?.type !== type) throw new Error(`${sha} is not a ${type} in ${this.gitDir}`);
    return object.content;
  }

  #path(sha: string): string {
    return join(this.gitDir, 'objects', sha.slice(0, 2), sha.slice(2));
  }
}
