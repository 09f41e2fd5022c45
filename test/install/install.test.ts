import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { startGitHub } from '../stand-in/index.js';
import { AppProcess } from '../support/app-process.js';
import { Checkout } from '../support/checkout.js';
import { CONTRACTS, FARES } from '../support/ferries/contracts.js';

const BROKEN = { [FARES]: CONTRACTS[FARES].replace('type: int', 'type: date') };
const run = (cwd, command, ...args) => promisify(execFile)(command, args, { cwd });

const SOURCES = {
  async 'npm pack'(folder) {
    await run('.', 'npm', 'pack', '--pack-destination', folder);
    return join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.tgz')),
    );
  },
  // This installs the last commit, and not uncommitted work.
  'a git URL': async () => `git+${pathToFileURL(resolve('.'))}`,
};

const PROGRAM = `import { audit, check, fix, type Finding } from 'holdfast-app';
const repo = process.argv[2];
const findings: readonly Finding[] = (await check({ repo })).findings;
// @ts-expect-error: a finding has no such field, and the types must say so.
findings[0]?.nothing;
const { files } = await fix({ repo, rules: ['contract/*'], dryRun: true });
console.log(findings[0]?.rule, files.length, (await audit({ repo })).conclusion);
`;

test.each(Object.keys(SOURCES))(
  'installed from %s, it checks, serves and is a typed library',
  { timeout: 900_000 },
  async (source) => {
    const home = new Checkout({ 'package.json': '{ "type": "module" }', 'program.ts': PROGRAM });
    await run(home.path, 'npm', 'install', await SOURCES[source](home.path));
    const command = join(home.path, 'node_modules/.bin/holdfast');

    const repo = new Checkout().commit(CONTRACTS).write(BROKEN);
    await expect(run(repo.path, command, 'check')).rejects.toMatchObject({
      code: 1,
      stdout: expect.stringContaining('contract/type-changed'),
    });

    const types = ['--typeRoots', resolve('node_modules/@types'), '--types', 'node'];
    await run(
      home.path,
      resolve('node_modules/.bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      ...types,
      'program.ts',
    );
    expect((await run(home.path, process.execPath, 'program.js', repo.path)).stdout).toBe(
      'contract/type-changed 1 success\n',
    );

    const github = await startGitHub();
    const app = new AppProcess(github, {}, command);
    onTestFinished(async () => {
      await app.dispose();
      await github.close();
    });
    const remote = github.createOrganisation('acme').createRepository('sales', { files: CONTRACTS });
    await app.start();
    expect((await github.waitForCheck(remote.openPull({ files: BROKEN }))).annotations).toMatchObject([
      { path: FARES, start_line: 17 },
    ]);
  },
);
