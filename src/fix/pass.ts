import type { Edit, Fix } from '../catalog/edit.js';
import { idChanged } from '../rules/identity/id-changed.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { decode, encode } from '../syntax/encoding.js';
import type { SourceCache } from '../syntax/source-cache.js';
import { Mentions } from './mentions.js';
import type { Candidate } from './selection.js';
import { Sheets } from './sheets.js';
import { append, clone, put } from './text/additions.js';
import { Draft } from './text/draft.js';
import { restore } from './text/restore.js';
import { setScalar } from './text/scalars.js';
import { Obstacle, type Splice, spliced } from './text/splice.js';

/** What stays the same through every pass. */
export interface Workshop {
  readonly base: Sheets;
  /** The paths that the change itself touches. */
  readonly touched: readonly string[];
  readonly cache: SourceCache;
}

export interface Pass {
  readonly files: Readonly<Record<string, Buffer>>;
  readonly applied: readonly Candidate[];
  /** The fixes that cannot be made, and why. The rest wait for the next pass. */
  readonly blocked: ReadonlyMap<Candidate, string>;
}

interface Materials {
  readonly base: Sheets;
  readonly head: Sheets;
  readonly mentions: Mentions;
}

/** Makes as many of the fixes as do not get in each other's way. */
export async function runPass(candidates: readonly Candidate[], head: Snapshot, workshop: Workshop): Promise<Pass> {
  const materials = await gather(candidates, head, workshop);
  const draft = new Draft();
  const applied: Candidate[] = [];
  const blocked = new Map<Candidate, string>();
  for (const candidate of candidates.toSorted((a, b) => turnOf(a) - turnOf(b))) {
    if (applied[0] && turnOf(applied[0]) < ADDITIONS && turnOf(candidate) === ADDITIONS) break;
    try {
      const { fix } = candidate;
      const splices = fix.edits.flatMap((edit) => splicesOf(edit, fix, materials));
      for (const splice of splices) requireEncodable(splice, materials.head);
      if (draft.add(splices)) applied.push(candidate);
    } catch (error) {
      if (!(error instanceof Obstacle)) throw error;
      blocked.set(candidate, error.message);
    }
  }
  const files = [...draft.splices].map(([path, splices]) => {
    const { text, encoding } = materials.head.toEdit(path).source;
    return [path, encode(spliced(text, splices), encoding)];
  });
  return { files: Object.fromEntries(files), applied, blocked };
}

const ADDITIONS = 2;

/** An old id is better than a fresh one. Additions wait until ids have settled, or they would copy one that is going. */
function turnOf({ finding, fix }: Candidate): number {
  if (fix.edits.some(({ action }) => action !== 'set' && action !== 'mentions')) return ADDITIONS;
  return finding.rule.id === idChanged.id ? 0 : 1;
}

async function gather(candidates: readonly Candidate[], snapshot: Snapshot, workshop: Workshop): Promise<Materials> {
  const { base, touched, cache } = workshop;
  const edits = candidates.flatMap(({ fix }) => fix.edits);
  const uuids = edits.flatMap((edit) => (edit.action === 'mentions' ? edit.from : []));
  const mentions = await Mentions.find(uuids, snapshot, touched, cache);
  const head = new Sheets(snapshot, cache);
  await head.load([...edits.flatMap((edit) => ('at' in edit ? edit.at.file : [])), ...mentions.files]);
  await base.load(edits.flatMap((edit) => (edit.action === 'restore' ? edit.what.file : [])));
  return { base, head, mentions };
}

function splicesOf(edit: Edit, fix: Fix, { base, head, mentions }: Materials): Splice[] {
  if (edit.action === 'mentions') {
    const replaced = fix.edits.flatMap((other) => (other.action === 'set' ? [other.at] : []));
    return mentions.of(edit.from, replaced).map((at) => setScalar(head.toEdit(at.file), at, edit.value));
  }
  const sheet = head.toEdit(edit.at.file);
  switch (edit.action) {
    case 'set':
      return [setScalar(sheet, edit.at, edit.value)];
    case 'put':
      return [put(sheet, edit.at, edit.value)];
    case 'append':
      return [append(sheet, edit.at, edit.value)];
    case 'clone':
      return [clone(sheet, edit.at, edit.change, edit.value)];
    case 'restore':
      return [restore({ base: base.toRead(edit.what.file), head: sheet }, edit)];
  }
}

function requireEncodable({ file, text }: Splice, head: Sheets): void {
  const { encoding } = head.toEdit(file).source;
  if (encoding.charset === 'windows-1252' && decode(encode(text, encoding)).text !== text)
    throw new Obstacle(`${file} is saved as Windows-1252, which cannot hold the new text.`);
}
