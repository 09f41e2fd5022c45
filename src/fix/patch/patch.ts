import { isUtf8 } from 'node:buffer';
import { formatPatch, type StructuredPatchHunk } from 'diff';
import type { FixedFile } from '../outcome.js';
import { binaryChange } from './binary.js';
import { hunksBetween } from './hunks.js';

export interface PatchOptions {
  /** Gives every file in git's binary form. That is plain ASCII, so it survives a channel that drops carriage returns. */
  readonly binary?: boolean;
}

/** What `git apply` takes, once saved as UTF-8. A file in another encoding comes in git's binary form. */
export function patchOf(files: readonly FixedFile[], { binary }: PatchOptions = {}): string {
  return files
    .map(({ path, mode, ...bytes }) => {
      const [before, after] = [Buffer.from(bytes.before), Buffer.from(bytes.after)];
      if (binary || !isText(before) || !isText(after)) return format(path, []) + binaryChange(before, after, mode);
      return format(path, hunksBetween(before.toString(), after.toString()));
    })
    .join('');
}

function isText(bytes: Buffer): boolean {
  return isUtf8(bytes) && !bytes.includes(0);
}

function format(path: string, hunks: StructuredPatchHunk[]): string {
  const [oldFileName, newFileName] = [`a/${path}`, `b/${path}`];
  return formatPatch({ isGit: true, oldFileName, newFileName, oldHeader: undefined, newHeader: undefined, hunks });
}
