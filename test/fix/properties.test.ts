import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode } from '../../src/syntax/encoding.js';
import { auditFiles, brief, findingsOf } from '../support/run.js';
import { seededRuns } from '../support/seeded-runs.js';
import { BOARD, dashboards, idsOf, saved, styles, uuid, withIds } from './dashboards.js';
import { fixChange } from './run.js';

const RUNS = seededRuns(4, 100);
const withSubset = dashboards.chain((board) =>
  fc.tuple(fc.constant(board), fc.oneof(fc.subarray(idsOf(board), { minLength: 1 }), fc.constant(idsOf(board)))),
);

test('whichever ids are regenerated, the fix gives back the original bytes', () =>
  fc.assert(
    fc.asyncProperty(withSubset, styles, fc.boolean(), async ([board, ids], style, readable) => {
      const original = saved(board, style);
      const head = withIds(board, ids, readable ? (id) => `id-${id.slice(0, 8)}` : undefined);
      const fixed = await fixChange({ [BOARD]: original }, { [BOARD]: saved(head, style) });
      expect(decode(fixed.head[BOARD])).toEqual(decode(original));
      expect(fixed.changed).toHaveLength(ids.length);
      expect(fixed.result.findings).toEqual([]);
    }),
    RUNS,
  ));

test('restoring ids keeps the order that the author gave the entries', () =>
  fc.assert(
    fc.asyncProperty(withSubset, async ([board, ids]) => {
      const turned = Object.fromEntries(
        Object.entries(board).map(([key, value]) => [key, Array.isArray(value) ? value.toReversed() : value]),
      );
      const fixed = await fixChange({ [BOARD]: saved(board) }, { [BOARD]: saved(withIds(turned, ids)) });
      expect(fixed.text(BOARD)).toBe(String(saved(turned)));
    }),
    RUNS,
  ));

const faults = fc.array(fc.tuple(fc.constantFrom('paste', 'paste with query', 'share', 'readable'), fc.nat()), {
  minLength: 1,
  maxLength: 4,
});

function spoiled(original, steps) {
  let board = structuredClone(original);
  for (const [step, [fault, n]] of steps.entries()) {
    const tile = board.tiles[n % board.tiles.length];
    const copy = { ...structuredClone(tile), layout: { x: 9 + step, y: 0 } };
    const query = board.queries.find(({ id }) => id === tile.queryRef?.queryId);
    if (fault === 'readable') {
      const ids = idsOf(board);
      const once = ids.filter((id) => ids.indexOf(id) === ids.lastIndexOf(id));
      board = withIds(board, [once[n % once.length]], () => `name-${step}`);
    } else if (/^name-/.test(tile.id) || /^name-/.test(query?.id)) continue;
    else board.tiles.push(fault === 'share' ? { ...copy, id: uuid('copy', step) } : copy);
    if (fault === 'paste with query' && query) board.queries.push(structuredClone(query));
  }
  return board;
}

test.each(['in the change', 'in base'])('faults %s are all repaired, in the style of the file', (where) =>
  fc.assert(
    fc.asyncProperty(dashboards, faults, styles, async (board, steps, style) => {
      const head = { [BOARD]: saved(spoiled(board, steps), style) };
      const all = where === 'in base';
      const base = all ? head : { [BOARD]: saved(board, style) };
      const fixed = await fixChange(base, head, { all });
      expect(fixed.left).toEqual([]);
      expect(brief(fixed.result)).toEqual([]);
      expect(brief(await auditFiles(fixed.head))).toEqual([]);
      const after = JSON.parse(decode(fixed.head[BOARD]).text);
      expect(decode(fixed.head[BOARD])).toEqual(decode(saved(after, style)));
      const shown = ({ tiles, queries }) =>
        tiles.map(({ title, queryRef }) => [title, queries.find(({ id }) => id === queryRef?.queryId)?.text]);
      expect(shown(after)).toEqual(shown(spoiled(board, steps)));
      if (!all) expect(idsOf(after)).toEqual(expect.arrayContaining(idsOf(board)));
      expect((await fixChange(base, fixed.head)).files).toEqual([]);
    }),
    RUNS,
  ),
);

test('regenerated ids and other faults together are repaired, or left with a reason', () =>
  fc.assert(
    fc.asyncProperty(withSubset, faults, async ([board, ids], steps) => {
      const head = spoiled(withIds(board, ids), steps);
      const fixed = await fixChange({ [BOARD]: saved(board) }, { [BOARD]: saved(head) });
      expect(fixed.left.filter(({ reason }) => !reason.includes('cannot be told'))).toEqual([]);
      if (fixed.left.length > 0) return;
      expect(brief(fixed.result)).toEqual([]);
      expect(idsOf(JSON.parse(fixed.text(BOARD)))).toEqual(expect.arrayContaining(idsOf(board)));
    }),
    RUNS,
  ));

const HARMLESS = {
  retitle: (board, n) => Object.assign(board.tiles[n % board.tiles.length], { title: `Sailings ${n}` }),
  move: (board, n) => Object.assign(board.tiles[n % board.tiles.length].layout, { x: n }),
  rewrite: (board, n) => Object.assign(board.queries[n % board.queries.length], { text: `Tides | take ${n}` }),
  renamePage: (board, n) => Object.assign(board.pages[n % board.pages.length], { name: `Leg ${n}` }),
  reorder: (board, n) => [board.tiles, board.queries, board.pages, board.parameters][n % 4].reverse(),
  add: (board) =>
    board.tiles.unshift({ id: uuid('added', board.tiles.length), pageId: board.pages[0].id, layout: { x: 0 } }),
};

test('no edit that keeps identity raises an identity finding', () =>
  fc.assert(
    fc.asyncProperty(
      dashboards,
      fc.array(fc.tuple(fc.constantFrom(...Object.keys(HARMLESS)), fc.nat(99)), { minLength: 1 }),
      styles,
      async (board, steps, style) => {
        const head = structuredClone(board);
        for (const [edit, n] of steps) HARMLESS[edit](head, n);
        expect(await findingsOf({ [BOARD]: saved(board) }, { [BOARD]: saved(head, style) })).toEqual([]);
      },
    ),
    RUNS,
  ));
