import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export interface Contender {
  /** For Node. */
  readonly args: readonly string[];
  readonly cwd: string;
  /** What its output must hold, so that a run that did nothing is not timed as a fast one. */
  readonly expects: RegExp;
}

export interface Measure {
  readonly seconds: number;
  readonly megabytes: number;
}

export const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

/** Runs the contenders in turn, after one round that only warms the disk's cache, and gives the medians of each. */
export function race(contenders: readonly Contender[], rounds: number): Measure[] {
  const runs = Array.from({ length: rounds + 1 }, () => contenders.map(once)).slice(1);
  return contenders.map((_, index) => ({
    seconds: median(runs.map((round) => round[index]?.seconds as number)),
    megabytes: median(runs.map((round) => round[index]?.megabytes as number)),
  }));
}

function once({ args, cwd, expects }: Contender): Measure {
  const started = performance.now();
  const { output } = spawnSync(process.execPath, ['--require', beside('peak-memory.cjs'), ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const seconds = (performance.now() - started) / 1000;
  const [, stdout, stderr, kilobytes] = output;
  if (!expects.test(stdout ?? ''))
    throw new Error(`${args.join(' ')} did not print ${expects}:\n${stdout?.slice(0, 500)}\n${stderr?.slice(0, 500)}`);
  return { seconds, megabytes: Number(kilobytes) / 1024 };
}
