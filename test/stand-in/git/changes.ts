import { diffLines } from 'diff';
import { LRUCache } from 'lru-cache';
import type { ObjectStore } from './objects.js';
import { runGit } from './process.js';
import { DIRECTORY, type Entry, readTree, SUBMODULE } from './trees.js';

export interface Change {
  path: string;
  previousPath?: string;
  before?: Entry;
  after?: Entry;
}

export interface CountedChange extends Change {
  additions: number;
  deletions: number;
}

/** Differences between trees, kept by tree id. Git is run only to find renames. */
export class Changes {
  readonly #known = new LRUCache<string, CountedChange[]>({
    maxSize: 50_000,
    sizeCalculation: (changes) => changes.length + 1,
  });

  constructor(readonly store: ObjectStore) {}

  between(before: string, after: string): CountedChange[] {
    const changes =
      this.#known.get(before + after) ??
      this.#pairRenames(before, after, [...this.paths(before, after)])
        .map((change) => ({ ...change, ...this.#countLines(change) }))
        .sort((a, b) => (a.path < b.path ? -1 : 1));
    this.#known.set(before + after, changes);
    return changes;
  }

  /** Changed files, with a rename as a removal and an addition. */
  *paths(before: string | undefined, after: string | undefined, prefix = ''): Generator<Change> {
    if (before === after) return;
    const [old, next] = [readTree(this.store, before), readTree(this.store, after)];
    const tree = (entry?: Entry) => (entry?.mode === DIRECTORY ? entry.sha : undefined);
    const file = (entry?: Entry) => (entry?.mode === DIRECTORY ? undefined : entry);
    for (const name of new Set([...old.keys(), ...next.keys()])) {
      yield* this.paths(tree(old.get(name)), tree(next.get(name)), `${prefix}${name}/`);
      const [from, to] = [file(old.get(name)), file(next.get(name))];
      if (from?.sha !== to?.sha || from?.mode !== to?.mode) yield { path: prefix + name, before: from, after: to };
    }
  }

  #pairRenames(before: string, after: string, changes: Change[]): Change[] {
    if (changes.every((change) => change.before) || changes.every((change) => change.after)) return changes;
    const args = ['diff-tree', '-r', '-z', '-M', '--diff-filter=R', '--name-status', before, after];
    const byPath = new Map(changes.map((change) => [change.path, change]));
    for (const [, from = '', to = ''] of runGit(this.store.gitDir, args).matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0/g)) {
      byPath.set(to, { path: to, previousPath: from, before: byPath.get(from)?.before, after: byPath.get(to)?.after });
      byPath.delete(from);
    }
    return [...byPath.values()];
  }

  #countLines({ before, after }: Change): { additions: number; deletions: number } {
    const text = (entry?: Entry) =>
      entry && entry.mode !== SUBMODULE ? this.store.read('blob', entry.sha).toString('latin1') : '';
    const [old, next] = [text(before), text(after)];
    // GitHub too reports no lines for a binary file, or for a diff that is too large to show.
    if (old.includes('\0') || next.includes('\0')) return { additions: 0, deletions: 0 };
    const lines = (content: string) => content.match(/\n|[^\n]$/g)?.length ?? 0;
    if (!old || !next) return { additions: lines(next), deletions: lines(old) };
    const parts = diffLines(old, next, { maxEditLength: 400 }) ?? [];
    const total = (side: 'added' | 'removed') => parts.reduce((sum, part) => sum + (part[side] ? part.count : 0), 0);
    return { additions: total('added'), deletions: total('removed') };
  }
}
