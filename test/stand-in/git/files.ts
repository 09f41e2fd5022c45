import type { ObjectStore } from './objects.js';
import { editTree, SUBMODULE, type TreeEdit } from './trees.js';

/**
 * Text or bytes, which stay executable if the file was; a file with a mode (a symlink's content is its
 * target, a submodule's is a commit id); or null to delete.
 */
export type FileEdit =
  string | Uint8Array | { content: string | Uint8Array; mode: '100644' | '100755' | '120000' | '160000' } | null;

/** Edits by path. Files that are not named stay as they are. */
export type Files = Record<string, FileEdit>;

export function writeFiles(store: ObjectStore, base: string | undefined, files: Files): string {
  const edits = Object.entries(files).map(([path, edit]): TreeEdit => {
    if (edit === null) return [path, null];
    const { content, mode } =
      typeof edit === 'string' || edit instanceof Uint8Array ? { content: edit, mode: undefined } : edit;
    const bytes = Buffer.from(content);
    return [path, { mode, sha: mode === SUBMODULE ? bytes.toString() : store.write('blob', bytes) }];
  });
  return editTree(store, base, edits);
}
