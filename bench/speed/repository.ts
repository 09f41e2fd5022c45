import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Files } from './generate.js';

/** A scratch repository. Its YAML files are checked out, since Spectral reads from the disk. */
export class Scratch {
  readonly path: string;

  constructor(parent: string) {
    this.path = mkdtempSync(join(parent, 'repository-'));
  }

  static of(parent: string, files: Files): Scratch {
    const scratch = new Scratch(parent);
    scratch.git('init', '-q', '-b', 'main');
    scratch.commit(files);
    scratch.git('repack', '-adq');
    return scratch;
  }

  /** The original is only read. */
  static cloning(parent: string, original: string): Scratch {
    const scratch = new Scratch(parent);
    scratch.git('clone', '-q', '--shared', '--no-checkout', '--single-branch', original, '.');
    scratch.git('read-tree', 'HEAD');
    scratch.git('checkout', '-q', '--', '*.yml');
    return scratch;
  }

  git(...args: string[]): string {
    const settings = ['user.name=Benchmark', 'user.email=benchmark@example.org', 'commit.gpgsign=false', 'gc.auto=0'];
    return execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], {
      cwd: this.path,
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    }).trimEnd();
  }

  read(path: string): string {
    return path.endsWith('.yml')
      ? readFileSync(join(this.path, path), 'utf8')
      : `${this.git('show', `HEAD:${path}`)}\n`;
  }

  /** Gives the arguments that check this commit against the one before. */
  commit(files: Files): string[] {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.path, path)), { recursive: true });
      writeFileSync(join(this.path, path), text);
    }
    this.git('add', '--ignore-removal', '.');
    const parents = this.git('for-each-ref', 'refs/heads') ? ['-p', 'HEAD'] : [];
    const id = this.git('commit-tree', this.git('write-tree', '--missing-ok'), ...parents, '-m', 'Benchmark');
    this.git('update-ref', 'HEAD', id);
    return ['check', '--base', `${id}^`, '--head', id];
  }
}
