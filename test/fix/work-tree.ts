import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A git repository that lasts for one test, with `files` committed on main. */
export function workTree(files) {
  const root = mkdtempSync(join(tmpdir(), 'holdfast-fix-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const git = (args, input?) => execFileSync('git', args, { cwd: root, input, stdio: 'pipe' }).toString();
  const write = (contents) => {
    for (const [path, content] of Object.entries(contents)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), content);
    }
  };
  const commit = (contents) => {
    write(contents);
    git(['add', '-A']);
    git(['-c', 'user.name=test', '-c', 'user.email=test@example.org', '-c', 'commit.gpgsign=false', 'commit', '-qm.']);
  };
  git(['init', '-qb', 'main']);
  git(['config', 'core.autocrlf', 'false']);
  commit(files);
  return { root, git, write, commit, read: (path) => readFileSync(join(root, path)) };
}
