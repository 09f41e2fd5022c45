import { chmodSync, existsSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { GitError } from 'simple-git';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Launcher, launchThrough } from '../../src/app/git/launcher/launcher.js';
import { ObjectStream } from '../../src/app/git/launcher/object-stream.js';
import { TreeWalker } from '../../src/app/git/tree-walker.js';
import { readBlobs } from '../../src/snapshot/git-blobs.js';
import { Git } from '../../src/snapshot/git-process.js';
import { Repository } from '../../src/snapshot/repository.js';
import { Checkout } from '../support/checkout.js';

async function start(files = { 'a.txt': 'a\n' }) {
  const warn = vi.fn();
  const launcher = await Launcher.start({ warn }, pathToFileURL(resolve('dist/lib/launcher.js')));
  const repo = new Checkout().commit(files);
  const stream = new ObjectStream(launcher.address, repo.path);
  onTestFinished(() => {
    stream.close();
    launcher.close();
  });
  const git = new Git(repo.path, stream.launch);
  const read = async (...paths) =>
    (
      await readBlobs(
        git,
        paths.map((path) => repo.git('rev-parse', `HEAD:${path}`)),
      )
    ).map(String);
  return { launcher, repo, git, read, warn };
}

test('it gives output, and keeps the class of an error', async () => {
  const { launcher, repo } = await start();
  const git = new Git(repo.path, launchThrough(launcher.address));
  expect(await git.run('show', 'HEAD:a.txt')).toBe('a\n');
  await expect(git.run('show', 'HEAD:b.txt')).rejects.toBeInstanceOf(GitError);
  await expect(git.catFile('--batch', ['HEAD'], 5)).rejects.toBeInstanceOf(RangeError);
});

test('an open stream sees later commits, tells a missing object, and leaves a large one to a process of its own', async () => {
  const { repo, git, read } = await start();
  expect(await read('a.txt')).toEqual(['a\n']);
  repo.commit({ 'empty.txt': '', 'large.txt': 'x'.repeat(9 * 2 ** 20) });
  expect(await readBlobs(git, ['1'.repeat(40)])).toEqual([undefined]);
  expect((await read('empty.txt', 'large.txt', 'a.txt')).map(({ length }) => length)).toEqual([0, 9 * 2 ** 20, 2]);
  expect(await Promise.all([read('a.txt'), read('empty.txt')])).toEqual([['a\n'], ['']]);
});

test('when it dies, git still runs and the log says so', async () => {
  const { launcher, read, warn } = await start();
  await read('a.txt');
  process.kill(launcher.pid, 'SIGKILL');
  await vi.waitFor(() => expect(warn).toHaveBeenCalled(), 30_000);
  expect(await read('a.txt')).toEqual(['a\n']);
});

test('it removes its socket when the server goes', async () => {
  const { launcher } = await start();
  launcher.close();
  await vi.waitFor(() => expect(existsSync(launcher.address)).toBe(false), 30_000);
});

test('walking trees gives what git lists, commit after commit', async () => {
  const { repo, git } = await start({ 'a b/é/c.yml': '1', 'a b.yml': '2', 'twin/é/c.yml': '1', run: '3' });
  const walker = new TreeWalker(git);
  chmodSync(join(repo.path, 'run'), 0o755);
  symlinkSync('run', join(repo.path, 'link'));
  for (const files of [{}, { 'a b/é/c.yml': '4' }, { twin: null }]) {
    const commit = repo.commit(files).git('rev-parse', 'HEAD');
    expect([...(await walker.list(commit))]).toEqual([...(await new Repository(repo.path).snapshot(commit)).files]);
  }
});
