import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import PQueue from 'p-queue';
import { sizeIn } from '../../../snapshot/git-blobs.js';
import type { GitCall, Launch } from '../../../snapshot/git-process.js';
import { launchThrough } from './launcher.js';
import { receive, send } from './protocol.js';

/** Longer, and it would hold the files of a deleted repository open. */
const IDLE_MS = 10_000;
/** A larger read is worth a process of its own, which can buffer its output. */
const MAX_INPUT = 500 * 41;
const MAX_OUTPUT = 8 * 2 ** 20;
const NEWLINE = 0x0a;

/**
 * Keeps one `git cat-file --batch` open for a busy repository, so that a small read starts no process.
 * Whatever goes wrong with it, the call is made again in the ordinary way, which succeeds or names the cause.
 */
export class ObjectStream {
  private socket: Socket | undefined;
  private readonly turns = new PQueue({ concurrency: 1 });

  constructor(
    private readonly launcher: string | undefined,
    private readonly directory: string,
  ) {}

  readonly launch: Launch = async (call, signal) => {
    const isSmallRead =
      call.args[0] === 'cat-file' && call.args[1] === '--batch' && (call.input?.length ?? 0) <= MAX_INPUT;
    const output = isSmallRead ? await this.turns.add(() => this.read(call).catch(() => this.close())) : undefined;
    return output ?? launchThrough(this.launcher)(call, signal);
  };

  close(): undefined {
    this.socket?.destroy();
  }

  private async read({ input = '' }: GitCall): Promise<Buffer | undefined> {
    if (this.launcher === undefined) return undefined;
    if (!this.socket || this.socket.destroyed) this.socket = await this.open(this.launcher);
    this.socket.write(input);
    return objects(this.socket, input.toString().split('\n').length - 1);
  }

  private async open(launcher: string): Promise<Socket> {
    const socket = connect(launcher);
    await once(socket, 'connect');
    socket.on('error', () => {}).setTimeout(IDLE_MS, () => socket.destroy());
    send(socket, { objectsOf: this.directory });
    if (!(await receive(socket))) throw new Error('The launcher did not start git.');
    return socket;
  }
}

/** Each object is a header that ends in its size, its content and a line feed. A missing one is only a header. */
function objects(socket: Socket, count: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let output = Buffer.alloc(0);
    let [next, left] = [0, count];
    const fail = (): void => reject(new Error('git did not give every object.'));
    const take = (chunk: Buffer): void => {
      output = Buffer.concat([output, chunk]);
      for (let end = output.indexOf(NEWLINE, next); left > 0 && end >= 0; end = output.indexOf(NEWLINE, next)) {
        const size = sizeIn(output.toString('latin1', next, end));
        next = end + 1 + (size === undefined ? 0 : size + 1);
        left--;
      }
      if (next > MAX_OUTPUT) fail();
      else if (left === 0 && output.length >= next) {
        socket.off('data', take).off('close', fail);
        resolve(output);
      }
    };
    socket.on('data', take).on('close', fail);
  });
}
