import { expect } from 'vitest';
import { fix } from '../../src/fix/fix.js';
import { memorySnapshot } from '../../src/snapshot/memory.js';
import { checkChange, TODAY } from '../support/run.js';

/** Fixes `edits` laid over `base`. Every use also proves that the result is true, and that a second run changes nothing. */
export async function fixChange(base, edits, options = {}) {
  const before = memorySnapshot(base);
  const run = (files) =>
    fix({ base: before, head: memorySnapshot(files, before), policy: { today: TODAY }, ...options });
  const outcome = await run(edits);
  const head = { ...edits, ...Object.fromEntries(outcome.files.map(({ path, after }) => [path, after])) };
  expect(outcome.result).toEqual(await checkChange(base, head, { grants: options.grants }));
  expect((await run(head)).changed).toEqual([]);
  return { ...outcome, head, text: (path) => String(head[path] ?? base[path]) };
}

export function platform(name, logicalId) {
  return `${JSON.stringify({ metadata: { type: 'Notebook', displayName: name }, config: { version: '2.0', logicalId } }, null, 2)}\n`;
}
