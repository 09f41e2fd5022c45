import type { ObjectStore } from './objects.js';

export const DIRECTORY = '040000';
export const SUBMODULE = '160000';
export const SYMLINK = '120000';
export const REGULAR = '100644';
const EXECUTABLE = '100755';

export interface Entry {
  mode: string;
  sha: string;
}

/** Null removes a path. Without a mode it becomes a regular file, executable if it was before. */
export type TreeEdit = [path: string, entry: { sha: string; mode?: string } | null];

export function typeOf(entry: Entry): 'tree' | 'commit' | 'blob' {
  if (entry.mode === DIRECTORY) return 'tree';
  return entry.mode === SUBMODULE ? 'commit' : 'blob';
}

export function readTree(store: ObjectStore, sha: string | undefined): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const content = sha ? store.read('tree', sha) : Buffer.alloc(0);
  for (let at = 0; at < content.length; ) {
    const space = content.indexOf(' ', at);
    const end = content.indexOf(0, space);
    entries.set(content.toString('utf8', space + 1, end), {
      mode: content.toString('latin1', at, space).padStart(6, '0'),
      sha: content.toString('hex', end + 1, end + 21),
    });
    at = end + 21;
  }
  return entries;
}

export function entryAt(store: ObjectStore, tree: string, path: string): Entry | undefined {
  let entry: Entry | undefined = { mode: DIRECTORY, sha: tree };
  for (const name of path.split('/').filter(Boolean)) {
    entry = entry?.mode === DIRECTORY ? readTree(store, entry.sha).get(name) : undefined;
  }
  return entry;
}

export function editTree(store: ObjectStore, base: string | undefined, edits: TreeEdit[]): string {
  const entries = readTree(store, base);
  const below = new Map<string, TreeEdit[]>();
  for (const [path, entry] of edits) {
    const slash = path.indexOf('/');
    if (slash >= 0) {
      const name = path.slice(0, slash);
      const group = below.get(name) ?? [];
      group.push([path.slice(slash + 1), entry]);
      below.set(name, group);
    } else if (entry) {
      const kept = entries.get(path)?.mode === EXECUTABLE ? EXECUTABLE : REGULAR;
      entries.set(path, { sha: entry.sha, mode: entry.mode ?? kept });
    } else entries.delete(path);
  }
  for (const [name, group] of below) {
    const old = entries.get(name);
    const sha = editTree(store, old?.mode === DIRECTORY ? old.sha : undefined, group);
    if (store.read('tree', sha).length > 0) entries.set(name, { mode: DIRECTORY, sha });
    else if (old?.mode === DIRECTORY) entries.delete(name);
  }
  return writeTree(store, entries);
}

function writeTree(store: ObjectStore, entries: Map<string, Entry>): string {
  // Git orders names by their bytes, a directory as if it ended in a slash.
  const parts = [...entries]
    .map(([name, entry]) => ({ name, entry, key: Buffer.from(entry.mode === DIRECTORY ? `${name}/` : name) }))
    .sort((a, b) => Buffer.compare(a.key, b.key))
    .flatMap(({ name, entry }) => [Buffer.from(`${Number(entry.mode)} ${name}\0`), Buffer.from(entry.sha, 'hex')]);
  return store.write('tree', Buffer.concat(parts));
}
