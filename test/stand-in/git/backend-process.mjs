// Runs `git http-backend` for the stand-in, and ends when that does.
import { execFile } from 'node:child_process';
import { getPriority, setPriority } from 'node:os';

// GitHub's git does not run on the App's cores, so this one gives way as the App's own git does.
setPriority(Math.max(getPriority(), 10));

process.on('message', ({ id, env, input }) => {
  const child = execFile(
    'git',
    ['http-backend'],
    { env, encoding: 'buffer', maxBuffer: 2 ** 31 - 1 },
    (_error, output) => {
      if (process.connected) process.send({ id, output }, () => {});
    },
  );
  // Git may refuse a request without reading it; its answer then says why.
  child.stdin.on('error', () => {}).end(input);
});
