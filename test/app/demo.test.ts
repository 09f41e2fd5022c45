import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { HOLDFAST } from '../support/app-process.js';

const node = async (...args: string[]) => (await promisify(execFile)(process.execPath, args)).stdout;

it('the demo prints the check run that the App posted', async () => {
  const output = await node('--import', 'tsx', 'examples/demo/run.ts');
  expect(output).toContain('## Blocked: ');
  for (const rule of ['identity/id-changed', 'uniqueness/duplicate-id', 'contract/column-removed']) {
    expect(output).toContain(rule);
  }
});

it('the example repository is clean', async () => {
  const copy = mkdtempSync(join(tmpdir(), 'holdfast-library-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  cpSync('examples/library', copy, { recursive: true });
  const { files, findings } = JSON.parse(await node(HOLDFAST, 'audit', '--repo', copy, '--format', 'json'));
  expect(files.length).toBeGreaterThanOrEqual(4);
  expect(findings).toEqual([]);
});
