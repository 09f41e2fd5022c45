import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HOLDFAST } from './app-process.js';
import { scratchFolder, writeFiles } from './scratch.js';

/** A folder that lasts for one test. It becomes a git repository at its first commit. */
export class Checkout {
  readonly path = scratchFolder();

  constructor(files = {}) {
    this.write(files);
  }

  write(files) {
    writeFiles(this.path, files);
    return this;
  }

  read(name) {
    return readFileSync(join(this.path, name));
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
    if (!existsSync(join(this.path, '.git'))) {
      this.git('init', '-q');
      // Tests compare bytes, whatever the developer's own git does to line ends.
      this.git('config', 'core.autocrlf', 'false');
    }
    this.write(files).git('add', '-A');
    this.git('commit', '-q', '--allow-empty', '-m', 'A change');
    return this;
  }

  apply(patch) {
    execFileSync('git', ['apply'], { cwd: this.path, input: patch, stdio: 'pipe' });
  }

  /** Runs the built command here. */
  holdfast(args, { cwd = '.', env = {} } = {}) {
    const { FORCE_COLOR: _force, NO_COLOR: _none, ...inherited } = process.env;
    const { status, stdout, stderr } = spawnSync(process.execPath, [HOLDFAST, ...args], {
      cwd: join(this.path, cwd),
      env: { ...inherited, ...env },
      encoding: 'utf8',
    });
    return { status, stdout, stderr, rules: () => JSON.parse(stdout).findings.map(({ rule }) => rule) };
  }
}
