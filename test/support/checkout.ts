import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

const COMMAND = resolve('dist/holdfast.js');

/** A folder that lasts for one test. It becomes a git repository at its first commit. */
export class Checkout {
  readonly path = mkdtempSync(join(tmpdir(), 'holdfast-test-'));

  constructor(files = {}) {
    onTestFinished(() => rmSync(this.path, { recursive: true, force: true }));
    this.write(files);
  }

  write(files) {
    for (const [name, text] of Object.entries(files)) {
      const path = join(this.path, name);
      mkdirSync(dirname(path), { recursive: true });
      if (text === null) rmSync(path, { recursive: true });
      else writeFileSync(path, text);
    }
    return this;
  }

  git(...args) {
    const settings = [
      'user.name=Test',
      'user.email=test@example.org',
      'commit.gpgsign=false',
      'init.defaultBranch=main',
    ];
    return execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], {
      cwd: this.path,
      encoding: 'utf8',
      stdio: 'pipe',
    }).trim();
  }

  commit(files = {}) {
    this.write(files).git('init', '-q');
    this.git('add', '-A');
    this.git('commit', '-q', '--allow-empty', '-m', 'A change');
    return this;
  }

  /** Runs the built command here. */
  holdfast(args, { cwd = '.', env = {} } = {}) {
    const { FORCE_COLOR: _force, NO_COLOR: _none, ...inherited } = process.env;
    const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
      cwd: join(this.path, cwd),
      env: { ...inherited, ...env },
      encoding: 'utf8',
    });
    return { status, stdout, stderr, rules: () => JSON.parse(stdout).findings.map(({ rule }) => rule) };
  }
}
