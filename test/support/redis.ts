import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface TestRedis {
  url: string;
  /** Kills the server, as a crash would. Its data stays. */
  kill(): Promise<void>;
  /** Kills it if it runs, and starts it again on the same port and data. */
  restart(): Promise<void>;
  /** Kills it and deletes its data. */
  stop(): Promise<void>;
}

/** Whether redis-server is installed. If not, says that `what` is skipped; with CI set, throws. */
export function hasRedis(what: string): boolean {
  if (spawnSync('redis-server', ['--version']).status === 0) return true;
  if (process.env.CI) throw new Error(`redis-server is not installed, and CI may not skip ${what}.`);
  process.stderr.write(`Skipped ${what}: redis-server is not installed.\n`);
  return false;
}

/** Starts a redis-server of its own on loopback, with persistence on. `settings` are further arguments for it. */
export async function startRedis(settings: string[] = []): Promise<TestRedis> {
  const dir = await mkdtemp(join(tmpdir(), 'holdfast-redis-'));
  const port = await freePort();
  const place = ['--bind', '127.0.0.1', '--port', String(port), '--dir', dir];
  let server: ChildProcess;
  const killNow = () => server.kill('SIGKILL');

  async function start() {
    server = spawn('redis-server', [...place, '--appendonly', 'yes', '--save', '', ...settings]);
    await new Promise<void>((resolve, reject) => {
      let output = '';
      server.stdout?.on('data', (chunk) => {
        output += chunk;
        if (output.includes('Ready to accept connections')) resolve();
      });
      server.once('error', reject).once('exit', () => reject(new Error(`redis-server did not start:\n${output}`)));
    });
  }

  async function kill() {
    if (killNow()) await once(server, 'exit');
  }

  process.once('exit', killNow);
  await start();
  return {
    url: `redis://127.0.0.1:${port}`,
    kill,
    restart: () => kill().then(start),
    async stop() {
      process.off('exit', killNow);
      await kill();
      await rm(dir, { recursive: true, force: true });
    },
  };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
