import type { Git } from './git-process.js';
import { type Content, MAX_FILE_BYTES } from './snapshot.js';

const NEWLINE = 0x0a;

/** Reads blobs with one `git cat-file`, in the order asked for. Undefined for one that the repository does not hold. */
export async function readBlobs(git: Git, ids: readonly string[]): Promise<(Content | undefined)[]> {
  if (ids.length === 0) return [];
  const unique = [...new Set(ids)];
  const contents = new Map<string, Content>();
  try {
    parseBatch(await git.catFile('--batch', unique, 4 * MAX_FILE_BYTES), contents);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    await readBySize(git, unique, contents);
  }
  return ids.map((id) => contents.get(id));
}

/** Asking for sizes first costs a second pass, so it is kept for a batch that proves too large. */
async function readBySize(git: Git, ids: readonly string[], contents: Map<string, Content>): Promise<void> {
  const wanted: string[] = [];
  for (const line of (await git.catFile('--batch-check', ids)).toString('latin1').trimEnd().split('\n')) {
    const { id, size } = parseHeader(line);
    if (size === undefined) continue;
    if (size > MAX_FILE_BYTES) contents.set(id, { size });
    else wanted.push(id);
  }
  if (wanted.length > 0) parseBatch(await git.catFile('--batch', wanted), contents);
}

function parseBatch(output: Buffer, contents: Map<string, Content>): void {
  for (let offset = 0; offset < output.length; ) {
    const start = output.indexOf(NEWLINE, offset) + 1;
    const { id, size } = parseHeader(output.toString('latin1', offset, start - 1));
    if (size !== undefined) contents.set(id, size > MAX_FILE_BYTES ? { size } : output.subarray(start, start + size));
    offset = size === undefined ? start : start + size + 1;
  }
}

function parseHeader(line: string): { id: string; size: number | undefined } {
  const [id = '', , size] = line.split(' ');
  return { id, size: size === undefined ? undefined : Number(size) };
}

export class MissingObjectError extends Error {}
