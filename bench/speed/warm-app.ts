import { Repository } from '../../src/snapshot/repository.js';
import { startGitHub } from '../../test/stand-in/index.js';
import { AppProcess } from '../../test/support/app-process.js';
import type { Files } from './generate.js';
import { median } from './timing.js';

const WARM_UP = 5;

/** Seconds from the webhook of a new pull request to its finished check, in a running App that has seen the repository. */
export async function warmCheck(path: string, change: (round: number) => Files, rounds: number): Promise<number> {
  const github = await startGitHub();
  const app = new AppProcess(github);
  try {
    const remote = github.createOrganisation('bench').createRepository('warehouse', { files: await filesOf(path) });
    await app.start();
    const seconds: number[] = [];
    for (let round = 0; round < WARM_UP + rounds; round++) {
      // Opening it is the stand-in's work. Its webhook leaves once that returns.
      const pull = remote.openPull({ files: change(round) });
      const started = performance.now();
      const { conclusion } = await github.waitForCheck(pull);
      if (conclusion !== 'success') throw new Error(`The check ended in ${conclusion}.`);
      seconds.push((performance.now() - started) / 1000);
    }
    return median(seconds.slice(WARM_UP));
  } finally {
    await app.dispose();
    await github.close();
  }
}

/** The whole tree, with content only in the files that a check could read. */
async function filesOf(path: string): Promise<Files> {
  const repository = new Repository(path, { onMissing: () => {} });
  const snapshot = await repository.snapshot(await repository.resolve('HEAD'));
  const entries = [...snapshot.files.values()].filter((entry) => /\.(ya?ml|sql)$/.test(entry.path));
  const contents = await snapshot.read(entries);
  return Object.fromEntries([
    ...[...snapshot.files.keys()].map((name) => [name, '']),
    ...entries.map((entry, index) => [entry.path, Buffer.isBuffer(contents[index]) ? contents[index].toString() : '']),
  ]);
}
