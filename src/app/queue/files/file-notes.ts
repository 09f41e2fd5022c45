import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Notes } from '../notes.js';
import type { JobFolder } from './job-folder.js';

const NAME = 'notes';

/** One file beside the jobs. It is read once, since no other process has the folder. */
export async function openFileNotes(folder: JobFolder<unknown>): Promise<Notes> {
  const notes = await readFile(join(folder.path, NAME), 'utf8')
    .then((text) => new Map<string, unknown>(Object.entries(JSON.parse(text))))
    .catch(() => new Map<string, unknown>());
  return {
    read: async (name) => notes.get(name),
    write(name: string, value: unknown): Promise<void> {
      if (value === undefined) notes.delete(name);
      else notes.set(name, structuredClone(value));
      return folder.write(NAME, JSON.stringify(Object.fromEntries(notes)));
    },
  };
}
