import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { onTestFinished } from 'vitest';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** `holdfast rollout` as a program of its own, for a test that kills it. */
export async function rolloutProgram() {
  // Two folders deep, like the source that looks for schemas/.
  const folder = join(ROOT, '.holdfast', `test-${process.pid}`);
  mkdirSync(folder, { recursive: true });
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const contents =
    "import { rolloutCommand } from './src/cli/commands/rollout.js'; await rolloutCommand().parseAsync();";
  const outfile = join(folder, 'rollout.mjs');
  await build({
    stdin: { contents, resolveDir: ROOT },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    loader: { '.yml': 'text' },
  });
  return outfile;
}
