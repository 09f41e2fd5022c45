import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { FixedFile } from '../fix/outcome.js';
import { foldersAbove } from '../snapshot/paths.js';
import { UserError } from '../user-error.js';

/** The bytes of a file of the work tree. Throws a UserError if a symbolic link leads to it. */
export function readOwnFile(root: string, path: string): Buffer {
  try {
    const link = [path, ...foldersAbove(path)].findLast((part) => part && lstatSync(join(root, part)).isSymbolicLink());
    if (link) throw new Error(`${link} is a symbolic link, and those are not followed`);
    return readFileSync(join(root, path));
  } catch (error) {
    throw new UserError(`Cannot fix ${path}: ${(error as Error).message}. Nothing was written.`);
  }
}

/** Replaces each file in one step, keeping its mode. If one fails, those before it are put back. */
export function writeFixed(root: string, files: readonly FixedFile[]): void {
  const moved = files.find(({ path, before }) => !readOwnFile(root, path).equals(before));
  if (moved) throw new UserError(`${moved.path} changed while it was being fixed. Nothing was written: run it again.`);
  const write = (path: string, bytes: Uint8Array): void => writeFileAtomic.sync(join(root, path), Buffer.from(bytes));
  for (const [index, { path, after }] of files.entries()) {
    try {
      write(path, after);
    } catch (error) {
      for (const done of files.slice(0, index)) write(done.path, done.before);
      throw new UserError(`Cannot write ${path}: ${(error as Error).message}. Every file is as it was.`);
    }
  }
}
