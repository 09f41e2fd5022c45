import type { Snapshot, TreeEntry } from '../snapshot/snapshot.js';
import type { Source } from './source.js';
import type { SourceCache } from './source-cache.js';

/** A snapshot, with the files that have been loaded from it so far. */
export class Tree {
  private readonly loaded = new Map<string, Source>();
  private readonly derived = new Map<unknown, unknown>();

  constructor(
    readonly snapshot: Snapshot,
    private readonly cache: SourceCache,
    /** The other side of a change. A file that both hold is one `Source`, and is loaded for both at once. */
    private twin?: Tree,
  ) {
    if (twin) twin.twin = this;
  }

  has(path: string): boolean {
    return this.snapshot.files.has(path);
  }

  paths(): Iterable<string> {
    return this.snapshot.files.keys();
  }

  /** Undefined until it is loaded. */
  source(path: string): Source | undefined {
    return this.loaded.get(path);
  }

  /** Paths that the snapshot does not hold are passed over. */
  async load(paths: Iterable<string>): Promise<void> {
    const entries: TreeEntry[] = [];
    for (const path of new Set(paths)) {
      const entry = this.snapshot.files.get(path);
      if (entry && !this.loaded.has(path)) entries.push(entry);
    }
    if (entries.length === 0) return;
    (await this.cache.load(this.snapshot, entries)).forEach((source, index) => {
      const { path, blob, mode } = entries[index] as TreeEntry;
      this.loaded.set(path, source);
      const other = this.twin?.snapshot.files.get(path);
      if (other?.blob === blob && other.mode === mode && !this.twin?.loaded.has(path))
        this.twin?.loaded.set(path, source);
    });
  }

  /** Lets a readable version of a file take the place of one that is not. */
  substitute(source: Source): void {
    this.loaded.set(source.path, source);
    this.derived.clear();
  }

  /** What `derive` gives for this tree, worked out once. */
  memo<T>(derive: (tree: Tree) => T): T {
    if (!this.derived.has(derive)) this.derived.set(derive, derive(this));
    return this.derived.get(derive) as T;
  }
}
