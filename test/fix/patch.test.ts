import fc from 'fast-check';
import { expect, test } from 'vitest';
import { patchOf } from '../../src/fix/patch/patch.js';
import { Checkout } from '../support/checkout.js';
import { dashboard, idsOf, saved, styles, withIds } from './dashboards.js';

const file = (path, before, after) => ({
  path,
  before: Buffer.from(before),
  after: Buffer.from(after),
  mode: 'file' as const,
});

function expectToApply(files, options = {}) {
  const tree = new Checkout().commit(Object.fromEntries(files.map(({ path, before }) => [path, before])));
  const patch = patchOf(structuredClone(files), options);
  tree.apply(patch);
  for (const { path, after } of files) expect(tree.read(path).toString('latin1')).toBe(after.toString('latin1'));
  return patch;
}

test.each([false, true])('git applies it to files of every style and name (binary: %s)', (binary) => {
  const board = dashboard({ tiles: [{}, { kind: 'markdown' }] });
  const head = withIds({ ...board, last: 'new' }, idsOf(board));
  const names = ['plain.json', 'with space.json', 'données/amendes #1.json', 'a "b" \\c.json'];
  const files = fc
    .sample(styles, { seed: 4, numRuns: 60 })
    .map((style, n) => file(`${n}/${names[n % 4]}`, saved(board, style), saved(head, style)));
  expect(/^[\n -~]*$/.test(expectToApply(files, { binary }))).toBe(binary);
});

test('git applies it whatever lines differ', () => {
  const text = fc.array(fc.constantFrom('a\n', 'a\n', 'a\n', 'b\r\n', '\n', '-- c\n', 'd'), {
    maxLength: 40,
    size: 'max',
  });
  const files = fc
    .sample(fc.tuple(text, text, text, text), { seed: 4, numRuns: 150 })
    .map(([a, b, c, d], n) => file(`${n}`, [a, b, c].flat().join(''), [b, d, 'z', c].flat().join('')));
  expectToApply(files);
});

test('it shows only the repair, with three lines around it', () => {
  const lines = (id) => `1\n2\n3\n4\n${id}\n5\n6\n7\n8\n`;
  expect(patchOf([file('a', lines('old'), lines('new'))])).toBe(
    'diff --git a/a b/a\n--- a/a\n+++ b/a\n@@ -2,7 +2,7 @@\n 2\n 3\n 4\n-old\n+new\n 5\n 6\n 7\n',
  );
});

test('thousands of copied lines are shown as added, and nothing as removed', () => {
  const lines = Array.from({ length: 3000 }, (_, n) => `line ${n}\n`);
  const patch = expectToApply([file('a', lines.join(''), lines.map((line) => line + line).join(''))]);
  expect(patch).not.toMatch(/^-line/m);
});
