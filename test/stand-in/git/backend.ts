import { type ChildProcess, fork } from 'node:child_process';

let child: ChildProcess | undefined;
let lastId = 0;
const waiting = new Map<number, (output: Buffer) => void>();

/**
 * Runs git's CGI program from a small process that all stand-ins share. Forking this one would stop every thread in it,
 * a benchmark's stopwatch too, and take cores from the App under test.
 */
export function httpBackend(env: NodeJS.ProcessEnv, input: Buffer): Promise<Buffer> {
  if (!child) {
    child = fork(new URL('./backend-process.mjs', import.meta.url), {
      serialization: 'advanced',
      execArgv: ['--no-opt', '--max-semi-space-size=1'],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    child.on('message', ({ id, output }: { id: number; output: Buffer }) => {
      waiting.get(id)?.(output);
      waiting.delete(id);
    });
    child.unref();
    child.channel?.unref();
  }
  const id = ++lastId;
  child.send({ id, env, input });
  return new Promise((resolve) => waiting.set(id, resolve));
}
