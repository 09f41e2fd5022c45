import type { Git } from './git-process.js';
import { type Content, MAX_FILE_BYTES } from './snapshot.js';

const NEWLINE = 0x0a;

/** Reads blobs with one `git cat-file`, in the order asked for. Undefined for one that the repository does not hold. */
export async function readBlobs(git: Git, ids: readonly string[]): Promise<(Content | undefined)[]> {
  if (ids.length === 0) return [];
  const unique = [...new Set(ids)];
  const contents = new Map<string, Content>();
  try {
    parseBatch(await git.catFile('--batch', unique, 4 * MAX_FILE_BYTES), unique, contents);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    await readBySize(git, unique, contents);
  }
  return ids.map((id) => contents.get(id));
}

/** Asking for sizes first costs a second pass, so it is kept for a batch that proves too large. */
async function readBySize(git: Git, ids: readonly string[], contents: Map<string, Content>): Promise<void> {
  const wanted: string[] = [];
  const lines = (await git.catFile('--batch-check', ids)).toString('latin1').split('\n');
  for (const [index, id] of ids.entries()) {
    const size = sizeIn(lines[index] ?? '');
    if (size === undefined) continue;
    if (size > MAX_FILE_BYTES) contents.set(id, { size });
    else wanted.push(id);
  }
  if (wanted.length > 0) parseBatch(await git.catFile('--batch', wanted), wanted, contents);
}

/** Git answers in the order asked. */
function parseBatch(output: Buffer, ids: readonly string[], contents: Map<string, Content>): void {
  let offset = 0;
  for (const id of ids) {
    const start = output.indexOf(NEWLINE, offset) + 1;
    const size = sizeIn(output.toString('latin1', offset, start - 1));
    if (size !== undefined) contents.set(id, size > MAX_FILE_BYTES ? { size } : output.subarray(start, start + size));
    offset = size === undefined ? start : start + size + 1;
  }
}

/** A header is an id, a type and a size, or else a name and the word `missing`. */
export function sizeIn(header: string): number | undefined {
  const size = header.split(' ')[2];
  return size === undefined ? undefined : Number(size);
}

export class MissingObjectError extends Error {}
