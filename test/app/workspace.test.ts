import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Workspace } from '../../src/app/evaluation/workspace.js';
import { memorySnapshot } from '../../src/snapshot/memory.js';

/** A checkout whose git is this script. */
function checkoutWith(script: string) {
  const directory = mkdtempSync(join(tmpdir(), 'holdfast-workspace-'));
  writeFileSync(join(directory, 'git'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  vi.stubEnv('PATH', `${directory}${delimiter}${process.env.PATH}`);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(directory, { recursive: true });
  });
  return { directory, remote: { url: '', token: '' }, generation: 0, present: [] };
}

it('keeps only the latest files from one task to the next', async () => {
  const workspace = new Workspace();
  const snapshot = memorySnapshot({ 'old.txt': 'a'.repeat(3e6), 'new.txt': 'b' });
  const load = () => workspace.sources.load(snapshot, [...snapshot.files.values()]);
  const before = await load();
  await workspace.open(checkoutWith('true'), 'head');
  expect((await load()).map((source, index) => source === before[index])).toEqual([false, true]);
});

it('does not take the listing of a git that a signal ended', async () => {
  await expect(new Workspace().open(checkoutWith('kill -TERM $$'), 'head')).rejects.toThrow('A signal stopped git');
});
