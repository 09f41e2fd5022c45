import { isRegular, type Snapshot, type TreeEntry } from '../snapshot/snapshot.js';
import { encode } from '../syntax/encoding.js';
import type { SourceCache } from '../syntax/source-cache.js';
import { Sheet } from './text/sheet.js';
import { Obstacle } from './text/splice.js';

/** The files of one snapshot that a pass reads or edits. */
export class Sheets {
  private readonly sheets = new Map<string, Sheet>();
  private readonly lossy = new Set<string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly cache: SourceCache,
  ) {}

  async load(paths: Iterable<string>): Promise<void> {
    const entries = regularFiles(this.snapshot, new Set(paths)).filter(({ path }) => !this.sheets.has(path));
    if (entries.length === 0) return;
    const [sources, contents] = await Promise.all([
      this.cache.load(this.snapshot, entries),
      this.snapshot.read(entries),
    ]);
    for (const [index, source] of sources.entries()) {
      const bytes = contents[index];
      this.sheets.set(source.path, new Sheet(source));
      if (!Buffer.isBuffer(bytes) || !encode(source.text, source.encoding).equals(bytes)) this.lossy.add(source.path);
    }
  }

  toRead(path: string): Sheet {
    const sheet = this.sheets.get(path);
    if (!sheet) throw new Obstacle(`${path} is not a regular file.`);
    return sheet;
  }

  toEdit(path: string): Sheet {
    const sheet = this.toRead(path);
    if (!this.lossy.has(path)) return sheet;
    const charset = sheet.source.encoding.charset.toUpperCase();
    throw new Obstacle(`${path} holds bytes that are not valid ${charset}, and an edit would lose them.`);
  }
}

export function regularFiles(snapshot: Snapshot, paths: Iterable<string>): TreeEntry[] {
  return [...paths].flatMap((path) => snapshot.files.get(path) ?? []).filter(isRegular);
}
