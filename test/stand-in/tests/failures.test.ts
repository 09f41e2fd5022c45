import { expect, test } from 'vitest';
import { client, scene, statusOf } from './scene.js';

const COMMENT = 'POST /repos/{owner}/{repo}/issues/{issue_number}/comments';

test('the primary limit is for one installation, and asking past it is a violation', async () => {
  const { github, api, at } = await scene({ rateLimits: { primary: { limit: 2, windowSeconds: 600 } } });
  const remaining = async () => (await api.repos.get(at)).headers['x-ratelimit-remaining'];
  expect([await remaining(), await remaining()]).toEqual(['1', '0']);
  expect(github.rateLimits.violations).toEqual([]);
  expect(await statusOf(api.repos.get(at))).toBe(403);
  const other = client(github, github.issueToken(github.createOrganisation('other')));
  expect(await statusOf(other.apps.listReposAccessibleToInstallation())).toBe(200);
  github.advanceClock(601_000);
  expect(await remaining()).toBe('1');
  expect(github.rateLimits.violations).toHaveLength(1);
});

test('creating content too fast brings an order to wait, which covers reads too', async () => {
  const { github, repository, api, at } = await scene({ rateLimits: { content: [{ limit: 2, windowSeconds: 600 }] } });
  const pull = repository.openPull({ files: { p: 'x' } });
  const post = () => api.request(COMMENT, { ...at, issue_number: 1, body: 'b' });
  await post();
  await post();
  const refusal = await post().catch((error) => error.response);
  expect([refusal.status, pull.comments.length, github.rateLimits.violations.length]).toEqual([403, 2, 0]);
  expect(await statusOf(api.repos.get(at))).toBe(403);
  github.advanceClock(refusal.headers['retry-after'] * 1000);
  expect(await statusOf(post())).toBe(201);
  expect(github.rateLimits.violations).toMatchObject([{ route: 'GET /repos/{owner}/{repo}' }]);
});

test.each([
  ['502-before', 502, 0],
  ['502-after', 502, 1],
  ['drop-before', 0, 0],
  ['drop-after', 0, 1],
  ['retry-after', 403, 0],
] as const)('the fault %s answers %i and leaves %i comments, once', async (fault, status, comments) => {
  const { github, repository, api, at } = await scene();
  const pull = repository.openPull({ files: { p: 'x' } });
  const post = () => api.request(COMMENT, { ...at, issue_number: 1, body: 'b' });
  github.faults.fail(COMMENT, fault);
  await expect(post()).rejects.toThrow();
  expect(github.callsTo(COMMENT)).toMatchObject([{ status, fault }]);
  expect(pull.comments).toHaveLength(comments);
  github.advanceClock(1000);
  expect(await statusOf(post())).toBe(201);
});

test('a seed decides which calls fail', async () => {
  const { github, api, at } = await scene();
  const run = async (seed: number) => {
    github.faults.random({ share: 0.3, seed, kinds: ['502-before'] });
    const statuses = [];
    for (let n = 0; n < 20; n++) statuses.push(await statusOf(api.repos.get(at)));
    return statuses;
  };
  const first = await run(1);
  expect(new Set(first)).toEqual(new Set([200, 502]));
  expect(await run(1)).toEqual(first);
  expect(await run(2)).not.toEqual(first);
});
