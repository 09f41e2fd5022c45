// The launcher's process. It starts git for the server, and ends when the server does.
import { spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { GitError } from 'simple-git';
import { type GitCall, launchHere } from '../../../snapshot/git-process.js';
import { yieldToWebhooks } from '../../priority.js';
import { type Answer, receive, type StreamRequest, send } from './protocol.js';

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

/** simple-git cannot keep a command's input open. */
function streamObjects(socket: Socket, directory: string): void {
  const child = spawn('git', ['cat-file', '--batch'], { cwd: directory, stdio: ['pipe', 'pipe', 'ignore'] });
  const end = (): unknown => socket.destroy();
  child.on('error', end).on('close', end).stdin.on('error', end);
  send(socket, true);
  socket.on('close', () => child.kill()).pipe(child.stdin);
  child.stdout.pipe(socket);
}

const server = createServer(async (socket) => {
  const abandoned = new AbortController();
  const stop = (): void => abandoned.abort();
  open.add(socket);
  socket
    .on('error', () => {})
    .on('close', stop)
    .on('close', () => open.delete(socket));
  const call = await receive<GitCall | StreamRequest>(socket);
  if (!call) return;
  if ('objectsOf' in call) return streamObjects(socket, call.objectsOf);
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
