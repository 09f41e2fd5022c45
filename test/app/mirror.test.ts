import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Mirror } from '../../src/app/git/mirror.js';
import { PartialClone } from '../../src/app/git/partial-clone.js';
import { Repository } from '../../src/snapshot/repository.js';
import { readFile } from '../../src/snapshot/snapshot.js';
import { startGitHub } from '../stand-in/index.js';
import { scratchFolder } from '../support/scratch.js';

it('joins the packs of many fetches, and keeps every commit and blob, even those that no ref reaches', async () => {
  const github = await startGitHub();
  onTestFinished(() => github.close());
  const directory = scratchFolder();
  const organisation = github.createOrganisation('town');
  const origin = organisation.createRepository('data', { files: { 'a.txt': 'start', 'unread.txt': 'unread' } });
  const remote = { url: `${github.url}/town/data.git`, token: github.issueToken(organisation) };
  const mirror = new Mirror(directory);
  const fetchBlobs = (ids: readonly string[]) => new PartialClone(directory).fetchBlobs(remote, ids);
  const read = async (commit: string) =>
    String(await readFile(await new Repository(directory, { fetchBlobs }).snapshot(commit), 'a.txt'));

  const heads = Array.from({ length: 31 }, (_, n) => origin.commit(`change-${n}`, { 'a.txt': `${n}` }));
  for (const head of heads) {
    await mirror.fetch(remote, { head, branch: 'main', tip: origin.head().sha });
    await read(head);
  }
  const packs = () => readdirSync(join(directory, 'objects', 'pack')).filter((name) => name.endsWith('.pack')).length;
  expect(packs()).toBe(62);
  github.gitRequests.length = 0;

  await mirror.tidy(new AbortController().signal);
  expect(packs()).toBe(1);
  expect(await read(heads[3] ?? '')).toBe('3');
  expect(github.gitRequests).toEqual([]);
});
