import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Changes } from './changes.js';
import { History } from './history.js';
import { ObjectStore } from './objects.js';

const CONFIG = `[core]
bare = true
[uploadpack]
allowFilter = true
allowAnySHA1InWant = true
[pack]
window = 0
threads = 1
`;

/** A real bare repository. A fork shares its parent's objects, as on GitHub. */
export class BareRepository {
  readonly store: ObjectStore;
  readonly history: History;
  readonly changes: Changes;
  readonly #refs = new Map<string, string>();

  constructor(
    readonly dir: string,
    defaultBranch: string,
    parent?: BareRepository,
  ) {
    for (const folder of ['objects/info', 'refs']) mkdirSync(join(dir, folder), { recursive: true });
    writeFileSync(join(dir, 'HEAD'), `ref: refs/heads/${defaultBranch}\n`);
    writeFileSync(join(dir, 'config'), CONFIG);
    if (parent) writeFileSync(join(dir, 'objects/info/alternates'), `${join(parent.store.gitDir, 'objects')}\n`);
    this.store = parent?.store ?? new ObjectStore(dir);
    this.history = parent?.history ?? new History(this.store);
    this.changes = parent?.changes ?? new Changes(this.store);
  }

  get refs(): ReadonlyMap<string, string> {
    return this.#refs;
  }

  /** Whether git could store a ref of this name beside the others. */
  accepts(ref: string): boolean {
    const malformed = /[\p{Cc} ~^:?*[\\]|\.\.|@\{|\/\/|\/\.|\.lock(\/|$)|[/.]$/u;
    if (!/^refs\/[^/]+\/./.test(ref) || malformed.test(ref)) return false;
    return ![...this.#refs.keys()].some((other) => other.startsWith(`${ref}/`) || ref.startsWith(`${other}/`));
  }

  setRef(ref: string, sha: string | undefined): void {
    if (!this.#refs.has(ref) && !this.accepts(ref)) throw new Error(`Git cannot store a ref named ${ref}`);
    const path = join(this.dir, ref);
    // Deleted refs may have left empty folders of this name.
    if (!sha || !this.#refs.has(ref)) rmSync(path, { recursive: true, force: true });
    if (!sha) return void this.#refs.delete(ref);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.lock`, `${sha}\n`);
    renameSync(`${path}.lock`, path);
    this.#refs.set(ref, sha);
  }

  /** The commit named by a commit id, a branch, a tag or a ref. */
  resolve(name: string): string | undefined {
    if (this.history.find(name)) return name;
    return ['', 'refs/', 'refs/heads/', 'refs/tags/'].map((prefix) => this.#refs.get(prefix + name)).find(Boolean);
  }
}
