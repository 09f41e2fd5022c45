import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Logger } from 'pino';
import { GitError } from 'simple-git';
import { type Launch, launchHere, STOPPED } from '../../../snapshot/git-process.js';
import { gitEnvironment } from '../command.js';
import { type Answer, receive, send } from './protocol.js';

/** The build puts it beside every other chunk. */
const PROGRAM = new URL('./launcher.js', import.meta.url);

/**
 * A small process that starts git for the server. Node starts a child by forking, which stops every thread while the
 * parent's page tables are copied and makes each page fault afterwards. From a large server, that cost more than the check.
 */
export class Launcher {
  private constructor(
    /** Its socket, in a folder that only this user can enter. */
    readonly address: string,
    private readonly child: ChildProcess,
  ) {}

  /** If it cannot start, or dies, the server starts git itself: slower, and no less right. */
  static async start(log: Logger, program: URL = PROGRAM): Promise<Launcher> {
    const folder = mkdtempSync(join(tmpdir(), 'holdfast-git-'));
    const address = process.platform === 'win32' ? join('\\\\?\\pipe', folder) : join(folder, 'socket');
    const options = { env: gitEnvironment(), execArgv: ['--max-semi-space-size=1', '--no-opt'] };
    const child = fork(program, [address, folder], { ...options, stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
    child.on('exit', (code, signal) => {
      if (code !== 0) log.warn({ code, signal }, 'The git launcher ended, so checks will be slower until a restart');
    });
    await Promise.race([once(child, 'message'), once(child, 'exit')]);
    return new Launcher(address, child);
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  close(): void {
    if (this.child.connected) this.child.disconnect();
    this.child.unref();
  }
}

/** Works from any thread. Closing the connection, as a thread that is ended does, stops its git. */
export function launchThrough(address: string | undefined): Launch {
  if (address === undefined) return launchHere;
  return async (call, signal) => {
    signal?.throwIfAborted();
    const socket = connect(address);
    const stop = (): unknown => socket.destroy();
    try {
      await once(socket, 'connect');
    } catch {
      return launchHere(call, signal);
    }
    signal?.addEventListener('abort', stop);
    send(socket.on('error', stop), call);
    const answer = await receive<Answer>(socket).finally(() => signal?.removeEventListener('abort', stop));
    if (!answer) throw new Error(STOPPED);
    if ('output' in answer) return answer.output;
    if (answer.failure === 'too-large') throw new RangeError(answer.message);
    throw answer.failure === 'git' ? new GitError(undefined, answer.message) : new Error(answer.message);
  };
}
