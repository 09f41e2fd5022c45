import { createHash } from 'node:crypto';
import { coalesce, type Entry } from '../entry.js';
import type { KeyState } from './schedule.js';

const VERSION = 1;

/** A hash, since a key may hold anything and be of any length. */
export function fileNameOf(key: string): string {
  return `${createHash('sha256').update(key).digest('hex')}.json`;
}

export function formatJobFile(state: KeyState<unknown>): string {
  return `${JSON.stringify({ version: VERSION, ...state })}\n`;
}

/** The job that a file left by an earlier process stands for. Throws, with the reason, if it can't be used. */
export function parseJobFile<T>(name: string, text: string): Entry<T> {
  const file: (KeyState<T> & { version?: unknown }) | null = JSON.parse(text);
  if (file?.version !== VERSION) {
    throw new Error(`Its format is version ${file?.version}, and this Holdfast reads version ${VERSION}.`);
  }
  const { waiting, running } = file;
  const killed = running && { ...running, kills: running.kills + 1 };
  const whole = [waiting, running].every((entry) => entry === undefined || isWhole(entry));
  const entry = whole && (waiting ? coalesce(killed, waiting) : killed);
  if (!entry) throw new Error('It holds no whole job.');
  // Under another name it would never be deleted, and would run again at each start.
  const expected = fileNameOf(entry.job.key);
  if (name !== expected) throw new Error(`Its name should be ${expected}.`);
  return entry;
}

function isWhole(entry: Partial<Entry<unknown>> | null): boolean {
  const job = entry?.job;
  return (
    [job?.key, job?.tenant, job?.lane ?? '', entry?.cause ?? ''].every((text) => typeof text === 'string') &&
    [entry?.dueAt, entry?.failures, entry?.kills].every(Number.isFinite) &&
    (job?.priority === 'live' || job?.priority === 'background')
  );
}
