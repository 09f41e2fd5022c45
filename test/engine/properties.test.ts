import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CONTRACTS } from '../support/ferries/contracts.js';
import { FABRIC } from '../support/ferries/fabric.js';
import { ESTATE } from '../support/ferries/ontology.js';
import { auditFiles, checkChange } from '../support/run.js';
import { seededRuns } from '../support/seeded-runs.js';

const SEEDED = seededRuns(20302, 120);

/** Models that nothing binds, so that narrowing has something to leave out. */
const OUTLYING = Object.fromEntries(
  [0, 1, 2, 3, 4].flatMap((n) => [
    [
      `dbt/models/${n % 2 ? 'marts' : 'staging'}/leg_${n}.sql`,
      `select leg_id, passport from {{ ref('${n ? `leg_${n - 1}` : 'stg_travellers'}') }}\n`,
    ],
    [
      `dbt/models/leg_${n}.yml`,
      `models:\n  - name: leg_${n}\n    meta: { purview_glossary_term: ${n === 4 ? 'Passenger' : 'null'} }\n    columns:\n      - name: leg_id\n        data_type: int\n        tests: [unique]\n      - name: passport\n        tags: [${n % 3 ? 'pii' : 'core'}]\n`,
    ],
  ]),
);
const FILES = { ...FABRIC, ...CONTRACTS, ...ESTATE, ...OUTLYING };
const PATHS = Object.keys(FILES);
const WORDS = [
  'pii',
  'leg_1',
  'leg_3',
  'dim_passenger',
  'fct_crossing',
  'passport',
  'cabin',
  'string',
  'false',
  'Passenger',
  'number_plate',
];
const JUNK = [
  '[',
  '{',
  '"',
  '{{',
  '{%',
  '(',
  'null',
  '[]',
  '{}',
  '7',
  '- ',
  ': ',
  '*a',
  '\0',
  '__proto__',
  'constructor',
  '\n---\n',
];

/** An edit is a function of the files so far. */
function edits(words) {
  const onText = (change) => (files, path) => ({ [path]: files[path] && change(files[path]) });
  const nth = (items, n) => n % Math.max(items.length, 1);
  const edit = fc.oneof(
    {
      weight: 4,
      arbitrary: fc.nat().map((n) =>
        onText((text) =>
          text
            .split('\n')
            .filter((_, index, lines) => index !== nth(lines, n))
            .join('\n'),
        ),
      ),
    },
    {
      weight: 6,
      arbitrary: fc.tuple(fc.nat(), fc.constantFrom(...words)).map(([n, word]) =>
        onText((text) => {
          const parts = text.split(/(\w+)/);
          return parts.map((part, index) => (index === (nth(parts, n) | 1) ? word : part)).join('');
        }),
      ),
    },
    fc.constant((_, path) => ({ [path]: null })),
    fc.constant((files, path) => ({ [path]: null, [path.replace(/[^/]+$/, 'moved/$&')]: files[path] })),
    fc.constant((files, path) => ({ [path.replace(/[^/]+$/, 'copy/$&')]: files[path] })),
  );
  return fc.array(fc.tuple(fc.constantFrom(...PATHS), edit), { minLength: 1, maxLength: 3 }).map((steps) => (files) => {
    const done = {};
    for (const [path, apply] of steps) Object.assign(done, apply({ ...files, ...done }, path));
    return done;
  });
}

test('the narrowed check equals the full one', async () => {
  let found = 0;
  await fc.assert(
    fc.asyncProperty(fc.option(edits(WORDS), { freq: 2 }), edits(WORDS), async (earlier, change) => {
      const base = { ...FILES, ...earlier?.(FILES) };
      const narrowed = await checkChange(base, change(base));
      found += narrowed.findings.length;
      expect(narrowed, JSON.stringify([earlier?.(FILES), change(base)])).toEqual(
        await checkChange(base, change(base), { exhaustive: true }),
      );
    }),
    SEEDED,
  );
  expect(found).toBeGreaterThan(SEEDED.numRuns / 4);
});

test('mangled files give findings on real lines, and never a crash', async () => {
  await fc.assert(
    fc.asyncProperty(edits(JUNK), async (change) => {
      const mangled = { ...FILES, ...change(FILES) };
      const results = [await checkChange(FILES, change(FILES)), await auditFiles(mangled)];
      for (const { path, line, message } of results.flatMap(({ findings }) => findings)) {
        expect(line).toBeLessThanOrEqual(mangled[path]?.split('\n').length ?? 1);
        expect(message).not.toMatch(/\bundefined\b|\[object/);
      }
    }),
    SEEDED,
  );
});

test('moving everything, old faults and all, raises nothing', async () => {
  await fc.assert(
    fc.asyncProperty(edits(WORDS), async (earlier) => {
      const base = Object.entries({ ...FILES, ...earlier(FILES) }).filter(([, text]) => text !== null);
      fc.pre((await auditFiles(Object.fromEntries(base))).findings.every(({ rule }) => rule !== 'syntax/unreadable'));
      const moved = base.flatMap(([path, text]) => [
        [path, null],
        [`platform/${path}`, text],
      ]);
      expect(
        (await checkChange(Object.fromEntries(base), Object.fromEntries(moved))).findings,
        JSON.stringify(earlier(FILES)),
      ).toEqual([]);
    }),
    { ...SEEDED, numRuns: SEEDED.numRuns / 2 },
  );
});
