import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, renameSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFixed } from '../../src/local/fix-files.js';
import { BOARD, dashboard, saved, uuid, withIds } from '../fix/dashboards.js';
import { workTree } from '../fix/work-tree.js';

const board = dashboard({ tiles: [{}, {}] });
const broken = withIds(board, [uuid('page', 0)]);

function holdfastFix(repo, ...args) {
  return spawnSync(process.execPath, ['dist/holdfast.js', 'fix', '--repo', repo, '--base', 'main', ...args], {
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1' },
  });
}

function onBranch(head = broken) {
  const tree = workTree({ [BOARD]: saved(board) });
  tree.git(['checkout', '-qb', 'topic']);
  tree.commit({ [BOARD]: saved(head) });
  return tree;
}

test('repairs the working tree from any folder of it, and keeps the mode', () => {
  const tree = onBranch();
  const path = join(tree.root, BOARD);
  chmodSync(path, 0o770);
  const { status, stdout } = holdfastFix(join(tree.root, 'fabric'));
  expect(stdout).toContain(`Made 1 repair in 1 file:\n  ${BOARD}\n    Restored the id of page "Route 0"`);
  expect([status, tree.read(BOARD), statSync(path).mode & 0o777]).toEqual([0, saved(board), 0o770]);
  expect(readdirSync(dirname(path))).toEqual(['RealTimeDashboard.json']);
  expect(holdfastFix(tree.root).stdout).toContain('Nothing to fix.');
});

test('exits as check would afterwards', () => {
  const { status, stdout } = holdfastFix(
    onBranch({ ...broken, tiles: broken.tiles.slice(1) }).root,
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
  tree.git(['config', 'core.autocrlf', 'true']);
  rmSync(join(tree.root, BOARD));
  tree.git(['checkout', '.']);
  const { stdout } = holdfastFix(tree.root, ...args);
  if (args.length > 0) {
    expect(tree.read(BOARD)).toEqual(saved(broken, { newline: '\r\n' }));
    tree.git(['apply'], stdout);
  }
  expect(tree.read(BOARD)).toEqual(saved(board, { newline: '\r\n' }));
});

test('a bare repository gives a patch, and nothing else', () => {
  const tree = onBranch();
  const bare = join(tree.root, '.git', 'bare.git');
  tree.git(['clone', '-q', '--bare', '.', bare]);
  expect(holdfastFix(bare)).toMatchObject({ status: 2, stderr: expect.stringContaining('--dry-run') });
  const { status, stdout, stderr } = holdfastFix(bare, '--dry-run');
  expect([status, stderr]).toEqual([0, expect.stringContaining('Would make 1 repair')]);
  tree.git(['apply'], stdout);
  expect(tree.read(BOARD)).toEqual(saved(board));
});

test('an unknown rule writes nothing', () => {
  const tree = onBranch();
  const run = holdfastFix(tree.root, '--rule', 'classification/remove', '--rule', 'contract/*');
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining('classification/removed') });
  expect(tree.read(BOARD)).toEqual(saved(broken));
});

test.each([BOARD, 'fabric'])('never writes through a symbolic link at %s', (link) => {
  const tree = onBranch();
  // Git is told not to look, so it still takes the file for its own.
  tree.git(['update-index', '--assume-unchanged', BOARD]);
  writeFileSync(join(tree.root, '.git', 'info', 'exclude'), '/fabric\n');
  renameSync(join(tree.root, link), join(tree.root, '.git', 'elsewhere'));
  symlinkSync(join(tree.root, '.git', 'elsewhere'), join(tree.root, link));
  const run = holdfastFix(tree.root);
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
  const tree = workTree({ a: 'old', b: 'edited' });
  expect(() => writeFixed(tree.root, [fixedFile('a', 'old'), fixedFile('b', 'old')])).toThrow('b changed while');
  expect(String(tree.read('a'))).toBe('old');
});

test('a write that fails puts back those before it', () => {
  // The name leaves no room for the suffix of a temporary file.
  const long = 'b'.repeat(255);
  const tree = workTree({ a: 'old', [long]: 'old' });
  expect(() => writeFixed(tree.root, [fixedFile('a', 'old'), fixedFile(long, 'old')])).toThrow('Cannot write');
  expect(String(tree.read('a'))).toBe('old');
});
