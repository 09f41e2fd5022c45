import type { ObjectStore } from './objects.js';
import { type Entry, editTree, entryAt, REGULAR, SUBMODULE } from './trees.js';

/**
 * Text or bytes, which keep the mode of the file they replace; a file with a mode (a symlink's content is its
 * target, a submodule's is a commit id); or null to delete.
 */
export type FileEdit =
  string | Uint8Array | { content: string | Uint8Array; mode: '100644' | '100755' | '120000' | '160000' } | null;

/** Edits by path. Files that are not named stay as they are. */
export type Files = Record<string, FileEdit>;

export function writeFiles(store: ObjectStore, base: string | undefined, files: Files): string {
  const entryFor = (path: string, edit: FileEdit): Entry | null => {
    if (edit === null) return null;
    if (typeof edit === 'string' || edit instanceof Uint8Array) {
      const executable = base !== undefined && entryAt(store, base, path)?.mode === '100755';
      return entryFor(path, { content: edit, mode: executable ? '100755' : REGULAR });
    }
    const bytes = Buffer.from(edit.content);
    return { mode: edit.mode, sha: edit.mode === SUBMODULE ? bytes.toString() : store.write('blob', bytes) };
  };
  return editTree(
    store,
    base,
    Object.entries(files).map(([path, edit]) => [path, entryFor(path, edit)]),
  );
}
