import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { gitEnvironment, runGit } from '../git/process.js';
import { scene, statusOf } from './scene.js';

const base64 = (content: string) => Buffer.from(content).toString('base64');

test('git serves a partial fetch of a fork’s head, and blobs by id, to the right token only', async () => {
  const { github, repository, token } = await scene();
  const bytes = Buffer.from([0, 255, 10]);
  const pull = repository.openPull({
    fork: 'outsider',
    files: { 'docs.bin': bytes, 'é/run': { content: 'x', mode: '100755' }, 'docs/b.txt': null, 'docs/c': 'c' },
  });
  const dir = `${repository.git.dir}.copy`;
  runGit(dir, ['init', '--bare']);
  runGit(dir, ['remote', 'add', 'origin', `${github.url}/acme/sales.git`]);
  const git = (secret: string, ...args: string[]) => {
    const header = `http.extraHeader=Authorization: Basic ${base64(`x-access-token:${secret}`)}`;
    const env = { ...gitEnvironment(), GIT_TERMINAL_PROMPT: '0' };
    return promisify(execFile)('git', ['--git-dir', dir, '-c', header, ...args], { env, encoding: 'buffer' });
  };
  const fetch = ['fetch', '--filter=blob:none', 'origin', 'refs/pull/1/head'];
  await expect(git('wrong', ...fetch)).rejects.toThrow('Username');
  await expect(git(github.issueToken(github.createOrganisation('other')), ...fetch)).rejects.toThrow('not found');
  await git(token, ...fetch);
  const missing = runGit(dir, ['rev-list', '--objects', '--missing=print', pull.headSha]);
  expect(missing).toContain(`?${repository.entry('docs.bin', pull.headSha)?.sha}`);
  expect((await git(token, 'cat-file', 'blob', `${pull.headSha}:docs.bin`)).stdout).toEqual(bytes);
  expect(runGit(dir, ['ls-tree', pull.headSha, 'é/run'])).toMatch(/^100755/);
  expect(runGit(repository.git.dir, ['fsck', '--strict', '--no-dangling'])).toBe('');
  expect(github.calls).toEqual([]);
  expect(github.gitRequests.map((request) => request.status)).toEqual(expect.arrayContaining([401, 404, 200]));
});

test('contents over 1 MB come only raw, and a write needs the current blob', async () => {
  const { organisation, repository, api, at } = await scene();
  repository.commit('main', { big: 'x'.repeat(2 ** 20 + 1), link: { content: 'docs/b.txt', mode: '120000' } });
  const get = async (path: string, format = '') =>
    (await api.repos.getContent({ ...at, path, mediaType: { format } })).data;
  expect(await get('big')).toMatchObject({ encoding: 'none', content: '' });
  expect(Buffer.from((await get('big', 'raw')) as never)).toHaveLength(2 ** 20 + 1);
  expect(await get('link')).toMatchObject({ type: 'file', content: `${base64('two\n')}\n` });
  expect(await get('docs')).toMatchObject([{ path: 'docs/b.txt' }]);
  const put = (fields: object) =>
    statusOf(
      api.repos.createOrUpdateFileContents({ ...at, path: 'a.txt', message: 'm', content: base64('new'), ...fields }),
    );
  const { sha } = repository.entry('a.txt') ?? {};
  expect([await put({}), await put({ sha, content: 'new!' }), await put({ sha }), await put({ sha })]).toEqual([
    422, 422, 200, 409,
  ]);
  expect(String(repository.read('a.txt'))).toBe('new');
  expect(await put({ path: '.github/workflows/ci.yml' })).toBe(403);
  repository.protectedBranches.add('main');
  expect(await put({ path: 'fresh' })).toBe(409);
  repository.archived = true;
  expect(await put({ path: 'fresh' })).toBe(403);
  organisation.createRepository('empty');
  expect(await statusOf(api.git.createBlob({ ...at, repo: 'empty', content: 'x' }))).toBe(409);
  expect(await put({ repo: 'empty' })).toBe(201);
});

test('trees, commits and refs keep GitHub’s rules', async () => {
  const { repository, api, at } = await scene();
  const parent = repository.head();
  const tree = [{ path: 'docs/new', mode: '100755' as const, content: 'x' }];
  const commit = async (treeFields: object, fields: object = {}) => {
    const { sha } = (await api.git.createTree({ ...at, tree, ...treeFields })).data;
    return (await api.git.createCommit({ ...at, message: 'm', tree: sha, parents: [parent.sha], ...fields })).data;
  };
  const whole = await commit({ base_tree: parent.tree });
  const bare = await commit({}, { author: { name: 'n', email: 'n@example.com' } });
  expect([whole, bare].map(({ sha }) => repository.read('docs/b.txt', sha)?.toString())).toEqual(['two\n', undefined]);
  expect([whole, bare].map(({ verification }) => verification.verified)).toEqual([true, false]);
  expect(repository.entry('docs/new', whole.sha)?.mode).toBe('100755');
  for (const entry of [{ path: '../x' }, { sha: parent.tree }, { content: undefined, sha: null }]) {
    expect(await statusOf(api.git.createTree({ ...at, tree: [{ ...tree[0], ...entry }] }))).toBe(422);
  }
  const move = (sha: string, force = false) => statusOf(api.git.updateRef({ ...at, ref: 'heads/main', sha, force }));
  expect([await move(whole.sha), await move(bare.sha), await move(bare.sha, true)]).toEqual([200, 422, 200]);
  repository.protectedBranches.add('main');
  expect(await move(whole.sha, true)).toBe(422);
  expect((await api.repos.getBranch({ ...at, branch: 'main' })).data).toMatchObject({
    protected: true,
    commit: { sha: bare.sha },
  });
  const create = (ref: string) => statusOf(api.git.createRef({ ...at, ref, sha: whole.sha }));
  for (const ref of ['heads/x', 'refs/heads/main', 'refs/heads/main/x', 'refs/heads/../x', 'refs/pull/1/head']) {
    expect(await create(ref), ref).toBe(422);
  }
  expect(await create('refs/heads/a/b')).toBe(201);
});

test('GraphQL writes compare and swap', async () => {
  const { github, repository, api } = await scene();
  const pull = repository.openPull({ files: { p: 'x' } });
  const commit = (expectedHeadOid: string) =>
    api.graphql(
      'mutation($input: CreateCommitOnBranchInput!) { createCommitOnBranch(input: $input) { commit { oid } } }',
      {
        input: {
          branch: { repositoryNameWithOwner: 'acme/sales', branchName: pull.head },
          expectedHeadOid,
          message: { headline: 'Fix' },
          fileChanges: { additions: [{ path: 'p', contents: base64('fixed') }] },
        },
      },
    );
  github.faults.before('POST /graphql', () => pull.push({ q: 'between' }));
  await expect(commit(pull.headSha)).rejects.toMatchObject({ errors: [{ type: 'STALE_DATA' }] });
  const pushed = pull.headSha;
  expect(await commit(pushed)).toEqual({ createCommitOnBranch: { commit: { oid: pull.headSha } } });
  expect(['p', 'q'].map((path) => String(repository.read(path, pull.head)))).toEqual(['fixed', 'between']);

  const fixed = pull.headSha;
  repository.setBranch(pull.head, pull.baseSha);
  const swap = (beforeOid: string) =>
    api.graphql(`mutation { updateRefs(input: { repositoryId: "R_${repository.id}", refUpdates: [
      { name: "refs/heads/${pull.head}", beforeOid: "${beforeOid}", afterOid: "${fixed}" }] }) { clientMutationId } }`);
  await expect(swap(pushed)).rejects.toMatchObject({ data: { updateRefs: null } });
  expect(pull.headSha).toBe(pull.baseSha);
  await swap(pull.baseSha);
  expect(pull.headSha).toBe(fixed);
  repository.protectedBranches.add(pull.head);
  await expect(commit(fixed)).rejects.toThrow('Protected branch');
});
