import type { Socket } from 'node:net';
import { deserialize, serialize } from 'node:v8';

/** Asks for the connection to be joined to a `git cat-file --batch` in that repository. The answer is `true`. */
export interface StreamRequest {
  readonly objectsOf: string;
}

/** What comes back for a `GitCall`. An error loses its class on the way, and its class decides what happens next. */
export type Answer =
  { readonly output: string | Buffer } | { readonly failure: 'git' | 'too-large' | 'other'; readonly message: string };

/** A connection carries one message each way: its length, then its value. */
export function send(socket: Socket, value: unknown): void {
  const body = serialize(value);
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  socket.cork();
  socket.write(length);
  socket.write(body);
  socket.uncork();
}

/** Undefined if the connection closes before the whole message has come. */
export function receive<T>(socket: Socket): Promise<T | undefined> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let [bytes, wanted] = [0, Number.POSITIVE_INFINITY];
    const take = (chunk: Buffer): void => {
      chunks.push(chunk);
      bytes += chunk.length;
      if (bytes >= 4 && !Number.isFinite(wanted)) wanted = 4 + Buffer.concat(chunks, 4).readUInt32BE();
      if (bytes < wanted) return;
      socket.off('data', take);
      resolve(deserialize(Buffer.concat(chunks.splice(0)).subarray(4)));
    };
    socket.on('data', take).on('close', () => resolve(undefined));
  });
}
