import fc from 'fast-check';
import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { auditFiles, checkChange } from '../support/run.js';
import { seededRuns } from '../support/seeded-runs.js';

const STRICT = { '.github/holdfast.yml': 'version: 1\nextends: strict\n' };
const START = 'CREATE MATERIALIZED LAKE VIEW gold.v (CONSTRAINT c CHECK (';
const DECORATOR = '@fmlv.materialized_lake_view("v")\n@fmlv.check(';
const PIECES = [
  ...[
    START,
    DECORATOR,
    ') AS SELECT 1',
    'CONSTRAINT',
    'ON MISMATCH',
    'spark.sql(',
    'spark.udf.register(',
    '\ndef f():',
  ],
  ...'( ) ) , ; \' " """ ` \\ /* */ -- # { } . - x 1 1e999 > = AND OR NOT IN BETWEEN CASE END IS NULL coalesce f"'.split(
    ' ',
  ),
  ...['\n', '\r\n', '\n-- CELL ********\n', '\n# MAGIC %%sql\n', '"x > 1"', '😀'],
];
const code = fc.array(fc.constantFrom(...PIECES), { maxLength: 30 }).map((pieces) => pieces.join(' '));
const WRAPPERS = [
  ['v.sql', (text) => text],
  ['v.sql', (text) => `${START}${text})) AS SELECT 1`],
  ['v.py', (text) => `${DECORATOR}${text})\ndef v(): pass`],
  ['v.py', (text) => `spark.sql("""${START}${text}""")`],
  [
    'v.ipynb',
    (text) =>
      JSON.stringify({ cells: [{ cell_type: 'code', source: `%%sql\n${START}${text}`.split(/(?= )/) }] }, null, 1),
  ],
] as const;

async function holds(path, before, after) {
  const base = { ...STRICT, [path]: before };
  const { findings } = await checkChange(base, { [path]: after });
  for (const { line } of findings) expect(line).toBeLessThanOrEqual(after.split('\n').length);
  expect((await checkChange(base, { [path]: after }, { exhaustive: true })).findings).toEqual(findings);
  expect(
    (await checkChange(base, { [path]: `${before}\n` })).findings.filter(({ rule }) => rule !== 'syntax/unreadable'),
  ).toEqual([]);
}

it('reads any code, points inside the file, and finds nothing in a blank line', async () => {
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...WRAPPERS), code, code, ([path, wrap], a, b) => holds(path, wrap(a), wrap(b))),
    seededRuns(7, 200),
  );
});

const SAMPLES = {
  'i.json': {
    name: 'i',
    fields: [
      { name: 'id', type: 'Edm.String', key: true, analyzer: 'a' },
      { name: 'c', type: 'Edm.ComplexType', fields: [{ name: 'v', type: 'Collection(Edm.Half)', dimensions: 2 }] },
    ],
    analyzers: [{ name: 'a' }],
    suggesters: [{ name: 's', sourceFields: ['id'] }],
    scoringProfiles: [{ name: 'p', text: { weights: { id: 1 } } }],
  },
  's.json': {
    expectation_suite_name: 'gold_s',
    expectations: [
      { expectation_type: 'expect_table_columns_to_match_set', kwargs: { column_set: ['a'] } },
      { type: 'expect_column_values_to_be_between', kwargs: { column: 'a', min_value: 1, strict_min: true } },
    ],
  },
  'q.yaml': {
    rules: {
      custom: [{ name: 'n', table: 'gold.t', expression: 'a > 1' }],
      freshness: [{ source: 't', max_loaded_at_age: { warn_after: { count: 1, period: 'day' } } }],
    },
    great_expectations: { suites: [{ name: 's', expectations: [{ expect_x: { column: 'a' } }] }] },
  },
  'a.yaml': { rules: [{ name: 'a', condition: { field: 'f', operator: 'between', threshold: [1, 2] }, actions: [] }] },
};

it.each(Object.keys(SAMPLES))('reads %s with any value in any place', async (path) => {
  const write = (value) => (path.endsWith('json') ? JSON.stringify(value, null, 1) : stringify(value));
  const sound = write(SAMPLES[path]);
  expect((await auditFiles({ [path]: sound })).files).toHaveLength(1);
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 24 }), fc.jsonValue({ maxDepth: 2 }), async (target, junk) => {
      let seen = 0;
      const spoilt = write(JSON.parse(JSON.stringify(SAMPLES[path], (_, value) => (seen++ === target ? junk : value))));
      await holds(path, sound, spoilt);
      await holds(path, spoilt, sound);
    }),
    seededRuns(7, 30),
  );
});

// A reader that is quadratic, or recurses without limit, would not get through these.
it.each([
  '(',
  '1',
  '/*',
  "'\\",
  '{',
  'x > 1 AND ',
  'x OR (',
  'CONSTRAINT ',
  START,
  DECORATOR,
  '"a" ',
  '@check(',
  'by (',
])('gets through a long run of %s', async (piece) => {
  const run = piece.repeat(120_000 / piece.length);
  const { files } = await auditFiles({
    'v.sql': `${START}${run}x)) AS SELECT 1`,
    'w.sql': `${START}x)) ${run}`,
    'v.py': `${DECORATOR})\ndef v(): pass\n${run}`,
  });
  expect(files.map(({ path }) => path)).toEqual(expect.arrayContaining(['v.py', 'v.sql', 'w.sql']));
});
