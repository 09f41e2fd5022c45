import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fileNameOf } from '../../../src/app/queue/files/job-file.js';
import { UserError } from '../../../src/user-error.js';
import { emptied, job, start, testBed, until } from './bed.js';

const stored = (key: string) => ({ job: job(key), dueAt: 0, failures: 0, kills: 0 });

it('has written a private file by the time add resolves, and deletes it when the job is done', async () => {
  const bed = await testBed('files');
  const queue = await bed.open();
  await Promise.all([1, 2, 3].map((data) => queue.add(job('a', { data }))));
  const file = join(bed.dataDir, 'jobs', fileNameOf('a'));
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual({
    version: 1,
    waiting: { job: job('a', { data: 3 }), dueAt: expect.any(Number), failures: 0, kills: 0 },
  });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  start(queue);
  await emptied(queue);
  await queue.close();
  expect(readdirSync(join(bed.dataDir, 'jobs'))).toEqual([]);
});

it.each([
  ['cut short', '{"version":1,"wait', /JSON/],
  ['empty', '', /JSON/],
  ['null', 'null', /version undefined/],
  ['from a newer release', JSON.stringify({ version: 2, waiting: stored('bad') }), /version 2/],
  ['without a job', '{"version":1}', /no whole job/],
  ['with half a job', JSON.stringify({ version: 1, running: { job: { key: 'bad' } } }), /no whole job/],
  ['under the wrong name', JSON.stringify({ version: 1, waiting: stored('other') }), /name should be/],
])('sets aside a file that is %s, and runs the rest', async (_what, text, reason) => {
  const bed = await testBed('files');
  const folder = join(bed.dataDir, 'jobs');
  mkdirSync(folder);
  writeFileSync(join(folder, fileNameOf('bad')), text);
  writeFileSync(join(folder, fileNameOf('good')), JSON.stringify({ version: 1, waiting: stored('good') }));
  writeFileSync(join(folder, `${fileNameOf('unfinished')}.tmp`), '{');
  const queue = await bed.open();
  const { keys } = start(queue);
  await emptied(queue);
  await queue.close();
  expect(keys()).toEqual(['good']);
  const [fields] = bed.log.error.mock.calls[0];
  expect(fields.reason).toMatch(reason);
  expect(readFileSync(fields.file, 'utf8')).toBe(text);
  expect(readdirSync(folder)).toEqual(['set-aside']);
});

it.each([
  ['short', 'data'],
  ['too long for a socket', 'd'.repeat(150)],
])('refuses a directory that another process has until that is killed (path: %s)', async (_what, name) => {
  const bed = await testBed('files');
  const dataDir = join(bed.dataDir, name);
  const other = bed.spawn([job('a', { data: 'hang' })], { dataDir });
  await until(async () => expect(await bed.lines()).toEqual(['start a 1']));
  await expect(bed.open({ dataDir })).rejects.toThrow(`Another Holdfast process is using ${dataDir}.`);
  await other.kill();
  expect(await (await bed.open({ dataDir })).depth()).toEqual({ waiting: 1, running: 0 });
  expect(readdirSync(join(dataDir, 'jobs')).filter((file) => file.endsWith('.lock'))).toHaveLength(1);
});

it('names a data directory that it cannot use', async () => {
  const bed = await testBed('files');
  writeFileSync(join(bed.dataDir, 'jobs'), '');
  const error = await bed.open().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toMatch(/Can't keep jobs in .*HOLDFAST_DATA_DIR/);
});

it('is unhealthy and refuses jobs while it cannot write, and still runs those that it has', async () => {
  const bed = await testBed('files');
  const queue = await bed.open();
  await queue.add(job('earlier'));
  renameSync(join(bed.dataDir, 'jobs'), join(bed.dataDir, 'away'));
  await expect(queue.checkHealth()).rejects.toThrow(/ENOENT/);
  await expect(queue.add(job('refused'))).rejects.toThrow(/ENOENT/);
  const { keys } = start(queue);
  await emptied(queue);
  expect(keys()).toContain('earlier');
  renameSync(join(bed.dataDir, 'away'), join(bed.dataDir, 'jobs'));
  await expect(queue.checkHealth()).resolves.toBeUndefined();
});
