import { chmodSync, readdirSync, renameSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFixed } from '../../src/local/fix-files.js';
import { BOARD, dashboard, saved, uuid, withIds } from '../fix/dashboards.js';
import { Checkout } from '../support/checkout.js';

const board = dashboard({ tiles: [{}, {}] });
const broken = withIds(board, [uuid('page', 0)]);

/** From an empty folder, so that only --repo can lead to the repository. */
const holdfastFix = (repo, ...args) => new Checkout().holdfast(['fix', '--repo', repo, '--base', 'main', ...args]);

function onBranch(head = broken) {
  const tree = new Checkout().commit({ [BOARD]: saved(board) });
  tree.git('checkout', '-qb', 'topic');
  return tree.commit({ [BOARD]: saved(head) });
}

test('repairs the working tree from any folder of it, and keeps the mode', () => {
  const tree = onBranch();
  const path = join(tree.path, BOARD);
  chmodSync(path, 0o770);
  const { status, stdout } = holdfastFix(join(tree.path, 'fabric'));
  expect(stdout).toContain(`Made 1 repair in 1 file:\n  ${BOARD}\n    Restored the id of page "Route 0"`);
  expect([status, tree.read(BOARD), statSync(path).mode & 0o777]).toEqual([0, saved(board), 0o770]);
  expect(readdirSync(dirname(path))).toEqual(['RealTimeDashboard.json']);
  expect(holdfastFix(tree.path).stdout).toContain('Nothing to fix.');
});

test('exits as check would afterwards', () => {
  const { status, stdout } = holdfastFix(
    onBranch({ ...broken, tiles: broken.tiles.slice(1) }).path,
    '--format',
    'json',
  );
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    files: [BOARD],
    changed: [{ rule: 'identity/id-changed' }],
    result: { findings: [{ rule: 'uniqueness/query-unused' }] },
  });
});

test.each([[[]], [['--dry-run']]])('with core.autocrlf, %j works on the bytes that are on disk', (args) => {
  const tree = onBranch();
  tree.git('config', 'core.autocrlf', 'true');
  rmSync(join(tree.path, BOARD));
  tree.git('checkout', '.');
  const { stdout } = holdfastFix(tree.path, ...args);
  if (args.length > 0) {
    expect(tree.read(BOARD)).toEqual(saved(broken, { newline: '\r\n' }));
    tree.apply(stdout);
  }
  expect(tree.read(BOARD)).toEqual(saved(board, { newline: '\r\n' }));
});

test('a bare repository gives a patch, and nothing else', () => {
  const tree = onBranch();
  const bare = join(tree.path, '.git', 'bare.git');
  tree.git('clone', '-q', '--bare', '.', bare);
  expect(holdfastFix(bare)).toMatchObject({ status: 2, stderr: expect.stringContaining('--dry-run') });
  const { status, stdout, stderr } = holdfastFix(bare, '--dry-run');
  expect([status, stderr]).toEqual([0, expect.stringContaining('Would make 1 repair')]);
  tree.apply(stdout);
  expect(tree.read(BOARD)).toEqual(saved(board));
});

test('an unknown rule writes nothing', () => {
  const tree = onBranch();
  const run = holdfastFix(tree.path, '--rule', 'classification/remove', '--rule', 'contract/*');
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining('classification/removed') });
  expect(tree.read(BOARD)).toEqual(saved(broken));
});

test.each([BOARD, 'fabric'])('never writes through a symbolic link at %s', (link) => {
  const tree = onBranch();
  // Git is told not to look, so it still takes the file for its own.
  tree.git('update-index', '--assume-unchanged', BOARD);
  writeFileSync(join(tree.path, '.git', 'info', 'exclude'), '/fabric\n');
  renameSync(join(tree.path, link), join(tree.path, '.git', 'elsewhere'));
  symlinkSync(join(tree.path, '.git', 'elsewhere'), join(tree.path, link));
  const run = holdfastFix(tree.path);
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(`${link} is a symbolic link`) });
  expect(tree.read(BOARD)).toEqual(saved(broken));
});

const fixedFile = (path, before) => ({
  path,
  before: Buffer.from(before),
  after: Buffer.from('new'),
  mode: 'file' as const,
});

test('a file that changed meanwhile stops every write', () => {
  const tree = new Checkout().commit({ a: 'old', b: 'edited' });
  expect(() => writeFixed(tree.path, [fixedFile('a', 'old'), fixedFile('b', 'old')])).toThrow('b changed while');
  expect(String(tree.read('a'))).toBe('old');
});

test('a write that fails puts back those before it', () => {
  // The name leaves no room for the suffix of a temporary file.
  const long = 'b'.repeat(255);
  const tree = new Checkout().commit({ a: 'old', [long]: 'old' });
  expect(() => writeFixed(tree.path, [fixedFile('a', 'old'), fixedFile(long, 'old')])).toThrow('Cannot write');
  expect(String(tree.read('a'))).toBe('old');
});
