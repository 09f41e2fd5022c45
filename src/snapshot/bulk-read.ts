import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type GitCall, type Launch, launchHere } from './git-process.js';

/** About 500 object ids. */
const BULK_INPUT = 20_000;
/** Starting a process costs about as much as reading 300 objects. */
const IDS_PER_PROCESS = 1000;
const MOST_PROCESSES = 4;
const WATCH_MS = 100;

/**
 * Reads many objects through scratch files, with a git on each core. A pipe would stop git whenever this thread is
 * busy parsing, and its pieces would have to be joined. Whatever goes wrong, the call is made again in the ordinary way.
 */
export const launchInBulk: Launch = async (call, signal) => {
  const isBulk = call.args[0] === 'cat-file' && (call.input?.length ?? 0) > BULK_INPUT;
  const output = isBulk ? await throughFiles(call).catch(() => undefined) : undefined;
  return output ?? launchHere(call, signal);
};

async function throughFiles(call: GitCall): Promise<Buffer | undefined> {
  const folder = mkdtempSync(join(tmpdir(), 'holdfast-read-'));
  const shares = sharesOf(String(call.input));
  const outputs = shares.map((_, index) => join(folder, `objects-${index}`));
  const isTooLarge = (): boolean => sizeOf(outputs) > (call.maxBytes ?? Number.POSITIVE_INFINITY);
  const stop = new AbortController();
  const watch = setInterval(() => isTooLarge() && stop.abort(), WATCH_MS);
  try {
    const codes = await Promise.all(shares.map((ids, index) => run(call, ids, outputs[index] as string, stop.signal)));
    return codes.every((code) => code === 0) && !isTooLarge() ? joined(outputs) : undefined;
  } finally {
    clearInterval(watch);
    stop.abort();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Whole lines, in order. */
function sharesOf(input: string): string[] {
  const lines = input.trimEnd().split('\n');
  const count = Math.min(Math.floor(lines.length / IDS_PER_PROCESS), availableParallelism(), MOST_PROCESSES) || 1;
  const size = Math.ceil(lines.length / count);
  return Array.from({ length: count }, (_, index) => `${lines.slice(index * size, (index + 1) * size).join('\n')}\n`);
}

async function run({ directory, args }: GitCall, input: string, output: string, signal: AbortSignal): Promise<unknown> {
  writeFileSync(`${output}.ids`, input);
  const files = [openSync(`${output}.ids`, 'r'), openSync(output, 'w')];
  // Such as GIT_DIR in a hook: simple-git, which runs every other command, does not pass them on either.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));
  const child = spawn('git', args, { cwd: directory, env, signal, stdio: [...files, 'ignore'] });
  for (const file of files) closeSync(file);
  const [code] = await once(child, 'exit');
  return code;
}

function sizeOf(paths: readonly string[]): number {
  return paths.reduce((sum, path) => sum + statSync(path).size, 0);
}

/** Straight into one buffer: fresh memory is slow to touch, and `Buffer.concat` would touch twice as much. */
function joined(paths: readonly string[]): Buffer {
  const whole = Buffer.allocUnsafe(sizeOf(paths));
  let filled = 0;
  for (const path of paths) {
    const file = openSync(path, 'r');
    for (let count = 1; count > 0; filled += count) count = readSync(file, whole, filled, whole.length - filled, null);
    closeSync(file);
  }
  return whole.subarray(0, filled);
}
