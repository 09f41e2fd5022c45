import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type GitCall, type Launch, launchHere } from './git-process.js';

/** About 500 object ids. */
const BULK_INPUT = 20_000;
const WATCH_MS = 100;

/**
 * Reads many objects through a scratch file. A pipe would stop git whenever this thread is busy parsing, and its
 * pieces would have to be joined. Whatever goes wrong, the call is made again in the ordinary way.
 */
export const launchInBulk: Launch = async (call, signal) => {
  const isBulk = call.args[0] === 'cat-file' && (call.input?.length ?? 0) > BULK_INPUT;
  const output = isBulk ? await throughFile(call).catch(() => undefined) : undefined;
  return output ?? launchHere(call, signal);
};

async function throughFile({
  directory,
  args,
  input = '',
  maxBytes = Number.POSITIVE_INFINITY,
}: GitCall): Promise<Buffer | undefined> {
  const folder = mkdtempSync(join(tmpdir(), 'holdfast-read-'));
  const [ids, objects] = [join(folder, 'ids'), join(folder, 'objects')];
  const isTooLarge = (): boolean => statSync(objects).size > maxBytes;
  let watch: NodeJS.Timeout | undefined;
  try {
    writeFileSync(ids, input);
    const files = [openSync(ids, 'r'), openSync(objects, 'w')];
    // Such as GIT_DIR in a hook: simple-git, which runs every other command, does not pass them on either.
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));
    const child = spawn('git', args, { cwd: directory, env, stdio: [...files, 'ignore'] });
    for (const file of files) closeSync(file);
    watch = setInterval(() => isTooLarge() && child.kill(), WATCH_MS);
    const [code] = await once(child, 'exit');
    return code === 0 && !isTooLarge() ? readFileSync(objects) : undefined;
  } finally {
    clearInterval(watch);
    rmSync(folder, { recursive: true, force: true });
  }
}
