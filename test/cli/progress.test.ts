import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { withProgress } from '../../src/cli/progress.js';
import { audit } from '../../src/engine/audit.js';
import { memorySnapshot } from '../../src/snapshot/memory.js';

const ERASE = '\r\u001b[K';

beforeEach(() => vi.stubEnv('TERM', 'xterm'));
afterEach(() => vi.unstubAllEnvs());

async function written(screen, work, unit = 'commits') {
  const writes = [];
  await withProgress(unit, work, { ...screen, write: (text) => writes.push(text) }).catch(() => undefined);
  return writes;
}

async function halfway({ progress, say }) {
  progress(5, 10);
  say('Waiting.');
}

it('draws a bar on a terminal, keeps it under messages and erases it', async () => {
  const bar = '[############------------] 5/10 commits';
  expect(await written({ isTTY: true }, halfway)).toEqual([ERASE + bar, `${ERASE}Waiting.\n${bar}`, ERASE]);
});

it('writes only messages to a pipe', async () => {
  expect(await written({}, halfway)).toEqual(['Waiting.\n']);
});

it('fits a narrow terminal, and erases the bar after a failure', async () => {
  const failing = async ({ progress }) => {
    progress(0, 10);
    throw new Error('Broken');
  };
  expect(await written({ isTTY: true, columns: 6 }, failing)).toEqual([`${ERASE}[----`, ERASE]);
});

it('follows an audit through its files, and then says what it is doing', async () => {
  const snapshot = memorySnapshot(
    Object.fromEntries(Array.from({ length: 150 }, (_, index) => [`${index}.yml`, 'models: []\n'])),
  );
  const writes = await written({ isTTY: true }, ({ progress }) => audit({ snapshot, progress }), 'files');
  expect(writes.map((text) => text.split('] ')[1])).toEqual([
    '0/150 files',
    '100/150 files',
    '150/150 files, checking',
    undefined,
  ]);
});
