// The launcher's process. It starts git for the server, and ends when the server does.
import { rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { GitError } from 'simple-git';
import { type GitCall, launchHere } from '../../../snapshot/git-process.js';
import { yieldToWebhooks } from '../../priority.js';
import { type Answer, receive, send } from './protocol.js';

const [address = '', folder = ''] = process.argv.slice(2);
const open = new Set<Socket>();

async function answer(call: GitCall, signal: AbortSignal): Promise<Answer> {
  try {
    return { output: await launchHere(call, signal) };
  } catch (error) {
    const failure = error instanceof RangeError ? 'too-large' : error instanceof GitError ? 'git' : 'other';
    return { failure, message: (error as Error).message };
  }
}

const server = createServer(async (socket) => {
  const abandoned = new AbortController();
  const stop = (): void => abandoned.abort();
  open.add(socket);
  socket
    .on('error', () => {})
    .on('close', stop)
    .on('close', () => open.delete(socket));
  const call = await receive<GitCall>(socket);
  if (!call) return;
  const answered = await answer(call, abandoned.signal);
  socket.off('close', stop);
  send(socket, answered);
  socket.end();
});

yieldToWebhooks();
// A terminal sends these to the whole process group, and the server needs git while it drains.
process.on('SIGINT', () => {}).on('SIGTERM', () => {});
process.on('disconnect', () => {
  server.close();
  for (const socket of open) socket.destroy();
  rmSync(folder, { recursive: true, force: true });
});
server.listen(address, () => process.send?.('listening'));
