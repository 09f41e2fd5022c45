import { expect, test } from 'vitest';
import { scene, statusOf } from './scene.js';

const note = { path: 'a.txt', start_line: 1, end_line: 1, annotation_level: 'failure' as const, message: 'm' };
const button = { label: 'Fix', description: 'Fix it', identifier: 'fix' };
const output = (fields: object) => ({ output: { title: 't', summary: 's', ...fields } });
const annotated = (fields: object) => output({ annotations: [{ ...note, ...fields }] });

test('a check run is accepted at each limit and refused past it', async () => {
  const { repository, api, at } = await scene();
  const create = (fields: object) =>
    statusOf(api.checks.create({ ...at, name: 'c', head_sha: repository.head().sha, ...fields }));
  const limits: [number, (size: number) => object][] = [
    [65_535, (n) => output({ summary: `é${'x'.repeat(n - 2)}` })],
    [65_535, (n) => output({ text: `é${'x'.repeat(n - 2)}` })],
    [65_536, (n) => annotated({ message: `é${'x'.repeat(n - 2)}` })],
    [255, (n) => annotated({ title: 'é'.repeat(n) })],
    [50, (n) => output({ annotations: Array(n).fill(note) })],
    [3, (n) => ({ actions: Array(n).fill(button) })],
    [20, (n) => ({ actions: [{ ...button, label: 'x'.repeat(n) }] })],
    [40, (n) => ({ actions: [{ ...button, description: 'x'.repeat(n) }] })],
    [20, (n) => ({ actions: [{ ...button, identifier: 'x'.repeat(n) }] })],
    [1, (n) => annotated({ end_line: n, start_column: 1, end_column: 2 })],
  ];
  for (const [most, build] of limits) {
    expect([await create(build(most)), await create(build(most + 1))], String(build)).toEqual([201, 422]);
  }
  const wrong = [
    { status: 'completed' },
    { status: 'pending' },
    { conclusion: 'stale' },
    { completed_at: '2030-01-01T00:00:00Z' },
    { head_sha: 'f'.repeat(40) },
    { external_id: 7 },
    { output: { summary: 's' } },
    annotated({ start_line: 0 }),
    annotated({ start_line: 2 }),
    annotated({ annotation_level: 'error' }),
  ];
  for (const fields of wrong) expect(await create(fields), JSON.stringify(fields)).toBe(422);
  expect(repository.checkRuns).toHaveLength(limits.length);
});

test('updates append annotations, and a list shows the newest run of each name', async () => {
  const { github, repository, api, at } = await scene();
  const pull = repository.openPull({ files: { 'a.txt': 'changed\n' } });
  const create = async () => (await api.checks.create({ ...at, name: 'c', head_sha: pull.headSha })).data.id;
  const [, check_run_id] = [await create(), await create()];
  await api.checks.update({ ...at, check_run_id, ...annotated({}) });
  await expect(github.waitForCheck(pull, { timeoutMs: 0 })).rejects.toThrow(/finished check.*PATCH/s);
  const finished = github.waitForCheck(pull);
  await api.checks.update({ ...at, check_run_id, conclusion: 'failure', ...annotated({}) });
  expect(await finished).toMatchObject({ id: check_run_id, conclusion: 'failure', annotations: [note, note] });
  const count = async (filter: object) =>
    (await api.checks.listForRef({ ...at, ref: pull.head, ...filter })).data.total_count;
  const filters = [{}, { filter: 'all' }, { check_name: 'other' }, { app_id: 1 }, { app_id: github.app.id }];
  expect(await Promise.all(filters.map(count))).toEqual([1, 2, 0, 0, 1]);
});
