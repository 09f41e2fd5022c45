import { expect, test } from 'vitest';
import { shuffled } from '../index.js';
import { appClient, receiver, scene, statusOf } from './scene.js';

test('what people and the App do arrives as signed events', async () => {
  const { github, organisation, repository, api, at } = await scene();
  const { events } = await receiver(github);
  const caused = async (act: () => unknown) => {
    await github.webhooks.settled();
    events.length = 0;
    await act();
    await github.webhooks.settled();
    return Object.fromEntries(events.map(({ name, payload }) => [name, payload]));
  };
  const pull = repository.openPull({ fork: 'outsider', files: { p: 'x' } });
  const before = pull.headSha;
  expect(await caused(() => pull.push({ p: 'y' }))).toEqual({
    'pull_request.synchronize': expect.objectContaining({ before, after: pull.headSha }),
  });
  expect(await caused(() => repository.commit('next', { 'a.txt': null }))).toMatchObject({
    push: { created: true, commits: [{ removed: ['a.txt'] }], installation: { id: organisation.installationId } },
  });
  expect(await caused(() => pull.retarget('next'))).toMatchObject({
    'pull_request.edited': {
      changes: { base: { ref: { from: 'main' } } },
      pull_request: { head: { repo: { fork: true } } },
    },
  });
  expect(await caused(() => api.issues.createComment({ ...at, issue_number: 1, body: 'b' }))).toMatchObject({
    'issue_comment.created': { sender: { type: 'Bot' }, issue: { number: 1, pull_request: {} } },
  });
  const actions = [{ label: 'Fix', description: 'Fix it', identifier: 'fix' }];
  await api.checks.create({ ...at, name: 'c', head_sha: pull.headSha, conclusion: 'failure', actions });
  const check = await github.waitForCheck(pull);
  expect(() => check.press('other')).toThrow('no button');
  expect(await caused(() => check.press('fix'))).toMatchObject({
    'check_run.requested_action': { requested_action: { identifier: 'fix' }, check_run: { pull_requests: [] } },
  });
  expect(await caused(() => pull.enqueue())).toMatchObject({
    'merge_group.checks_requested': { merge_group: { base_ref: 'refs/heads/next' } },
  });
  expect(await caused(() => organisation.removeRepositories(repository))).toMatchObject({
    'installation_repositories.removed': { repositories_removed: [{ full_name: 'acme/sales' }] },
  });
  expect(await caused(() => pull.close())).toEqual({});
});

test('an event that the App does not subscribe to is not sent', async () => {
  const { github, repository } = await scene({ app: { events: ['pull_request'] } });
  github.webhooks.hold();
  repository.openPull({ files: { p: 'x' } }).comment('hello');
  expect(github.webhooks.take().map(({ event }) => event)).toEqual(['check_suite', 'pull_request']);
});

test('held events can be reordered, doubled and spread over several receivers', async () => {
  const { github, repository } = await scene();
  const pull = repository.openPull({ files: { p: 'x' } });
  const inboxes = [await receiver(github), await receiver(github)];
  github.webhooks.hold();
  for (const body of 'abcde') pull.comment(body);
  const held = github.webhooks.take();
  expect(shuffled(held, 1)).not.toEqual(held);
  await Promise.all(shuffled([...held, ...held], 1).map((event) => github.webhooks.send(event)));
  expect(inboxes.map(({ events }) => events.length)).toEqual([5, 5]);
  expect(new Set(inboxes.flatMap(({ events }) => events.map(({ guid }) => guid))).size).toBe(5);
});

test('a failed delivery is listed under an id past 2^53, and comes again only when asked for', async () => {
  const { github, repository } = await scene();
  const pull = repository.openPull({ files: { p: 'x' } });
  const inbox = await receiver(github);
  github.webhooks.dropNext('issue_comment.created');
  inbox.status = 500;
  pull.comment('lost');
  pull.comment('refused');
  await github.webhooks.settled();
  inbox.status = 200;
  const app = appClient(github);
  const listed = await app.paginate('GET /app/hook/deliveries', { per_page: 1 });
  expect(listed.map((delivery) => delivery.status_code)).toEqual([500, 0]);
  const [lost] = github.webhooks.failed;
  const again = (id: unknown) => statusOf(app.request(`POST /app/hook/deliveries/${id}/attempts`));
  expect([await again(Number(lost?.id)), await again(listed[1]?.id)]).toEqual([404, 202]);
  await github.webhooks.settled();
  expect(inbox.events.at(-1)).toMatchObject({ guid: lost?.guid, payload: { comment: { body: 'lost' } } });
  github.advanceClock(3 * 24 * 3_600_000);
  expect(await again(lost?.id)).toBe(404);
});
