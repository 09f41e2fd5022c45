import { LRUCache } from 'lru-cache';
import { isRegular, readAs, type Snapshot, type TreeEntry } from '../snapshot/snapshot.js';
import { Source } from './source.js';
import { Unreadable } from './unreadable.js';

/** What a file costs beside its text, so that many small ones are bounded too. */
const OVERHEAD = 512;

/** Files by blob id, so that base and head, and one commit and the next, share reading and parsing. */
export class SourceCache {
  private readonly sources: LRUCache<string, Source>;

  /** The size counts characters of text. With its parsed values, a character takes about ten bytes. */
  constructor(maxSize: number = 48 * 2 ** 20) {
    this.sources = new LRUCache({ maxSize, sizeCalculation: (source) => source.text.length + OVERHEAD });
  }

  /** Forgets the files used longest ago, and the parsed values of all but the latest, down to those sizes. */
  trim(kept: { readonly text: number; readonly parsed: number }): void {
    while (this.sources.calculatedSize > kept.text) this.sources.pop();
    let parsed = 0;
    this.sources.forEach((source) => {
      if (!source.isParsed) return;
      parsed += source.text.length;
      if (parsed > kept.parsed) source.forget();
    });
  }

  /** Reads what is not yet known, in one batch. */
  async load(snapshot: Snapshot, entries: readonly TreeEntry[]): Promise<Source[]> {
    const known = entries.map((entry) => (isRegular(entry) ? this.sources.get(keyOf(entry)) : unfollowed(entry)));
    const unknown = entries.filter((_, index) => !known[index]);
    const fresh = await readAs(snapshot, unknown, (content, { path }) => new Source(path, content));
    let next = 0;
    return entries.map((entry, index) => {
      if (known[index]) return known[index];
      const source = fresh[next++] as Source;
      this.sources.set(keyOf(entry), source);
      return source;
    });
  }
}

function keyOf(entry: TreeEntry): string {
  return `${entry.blob} ${entry.path}`;
}

/** Stands for a file that is, or now lies under, a symbolic link or a submodule. */
export function unfollowed(link: TreeEntry, path: string = link.path): Source {
  const what = link.mode === 'symlink' ? 'a symbolic link' : 'a submodule';
  const reason = `${path === link.path ? 'it' : link.path} is ${what}, and those are not followed`;
  return new Source(path, new Unreadable(reason, 0, 'Commit the file itself.'));
}
