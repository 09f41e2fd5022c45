import { createHash } from 'node:crypto';
import { type Content, MAX_FILE_BYTES, type Snapshot, type TreeEntry } from './snapshot.js';

/** Files by path. Null deletes the file. */
export type FileContents = Readonly<Record<string, string | Buffer | null>>;

const EMPTY: Snapshot = { files: new Map(), read: async () => [] };

export function blobId(bytes: Buffer): string {
  return createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

/** A snapshot of the given files, laid over another snapshot if there is one. */
export function memorySnapshot(contents: FileContents, under: Snapshot = EMPTY): Snapshot {
  const files = new Map(under.files);
  const held = new Map<string, Content>();
  for (const [path, content] of Object.entries(contents)) {
    if (content === null) {
      files.delete(path);
      continue;
    }
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    files.set(path, {
      path,
      blob: blobId(bytes),
      mode: files.get(path)?.mode === 'executable' ? 'executable' : 'file',
    });
    held.set(path, bytes.length > MAX_FILE_BYTES ? { size: bytes.length } : bytes);
  }
  return {
    files,
    async read(entries: readonly TreeEntry[]): Promise<Content[]> {
      const rest = await under.read(entries.filter((entry) => !held.has(entry.path)));
      let next = 0;
      return entries.map((entry) => held.get(entry.path) ?? (rest[next++] as Content));
    },
  };
}
