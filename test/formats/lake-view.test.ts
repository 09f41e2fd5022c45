import { describe, expect, it } from 'vitest';
import { auditFiles, brief, checkChange, edited, findingsOf } from '../support/run.js';

const view = (constraints, name = 'silver.tides') =>
  `CREATE OR REPLACE MATERIALIZED LAKE VIEW IF NOT EXISTS ${name} (\n${constraints}\n) COMMENT 'as is; (' AS SELECT * FROM bronze.tides`;
const SQL = view('CONSTRAINT has_port CHECK (port IS NOT NULL),\nCONSTRAINT deep CHECK (depth > 0) ON MISMATCH DROP');
const messages = async (path, base, head) =>
  (await checkChange({ [path]: base }, { [path]: head })).findings.map(({ message }) => message);

const magic = (mark, code) =>
  `${mark} Fabric notebook source\n\n${mark} MARKDOWN ********************\n\n${mark} It's a view\n\n${mark} CELL ********************\n\n${code.replace(/^/gm, `${mark} MAGIC `)}\n`;
const jupyter = (...cells) =>
  JSON.stringify(
    { cells: cells.map((cell) => ({ cell_type: 'code', metadata: {}, source: cell.split(/(?<=\n)/) })), metadata: {} },
    null,
    1,
  );

describe.each([
  ['a SQL file', 'tides.sql', (sql) => sql],
  ['CRLF with a BOM', 'tides.SQL', (sql) => `\ufeff${sql.replaceAll('\n', '\r\n')}`],
  ['a SQL notebook', 'N.Notebook/notebook-content.sql', (sql) => magic('--', `%%sql\n${sql}`)],
  [
    'a Python notebook',
    'N.Notebook/notebook-content.py',
    (sql) => magic('#', `%%sql\n${sql}`).replaceAll('\n', '\r\n'),
  ],
  ['spark.sql', 'tides.py', (sql) => `# it's\nspark.sql("""\n${sql}\n""")\n`],
  ['a Jupyter notebook', 'tides.ipynb', (sql) => jupyter('print("é")', `%%sql\n${sql}`)],
  ['spark.sql in Jupyter', 'tides.ipynb', (sql) => jupyter(`spark.sql(f"""${sql}""")`)],
])('in %s', (_, path, wrap) => {
  const change = (...edits) => findingsOf({ [path]: wrap(SQL) }, { [path]: wrap(edited(SQL, ...edits)) });

  it('points at the line on which FAIL became DROP', async () => {
    expect(await change(['NULL),', 'NULL) ON MISMATCH DROP,'])).toEqual([
      expect.stringMatching(/^warning quality\/check-weakened: .*CONSTRAINT has_port/),
    ]);
  });

  it.each([[['CONSTRAINT has_port', '-- CONSTRAINT has_port']], [[/CONSTRAINT has_port.*/, '/* /* */ $& */']]])(
    'sees a constraint commented out by %j',
    async (edit) => {
      expect(await change(edit)).toEqual([expect.stringMatching(/^warning quality\/check-removed: .*silver.tides/)]);
    },
  );

  it('sees a name used twice', async () => {
    expect(await change(['deep', '`HAS_PORT`'])).toEqual([
      expect.stringMatching(/^error uniqueness\/duplicate-name: .*HAS_PORT/),
    ]);
  });

  it('sees a rename', async () => {
    expect(await change(['silver.tides', 'silver.levels'])).toEqual([
      expect.stringMatching(/^warning identity\/renamed: .*silver.levels/),
    ]);
  });

  it('passes over respelling, and DROP before CREATE', async () => {
    expect(
      await change(
        ['CREATE OR REPLACE', 'DROP MATERIALIZED LAKE VIEW silver.tides;\ncreate'],
        ['(port IS NOT NULL)', '((`PORT` is  not null)) on mismatch fail'],
        ['EXISTS silver.tides', 'EXISTS `Silver`.`Tides`'],
      ),
    ).toEqual([]);
  });
});

describe('conditions', () => {
  const change = (before, after) =>
    messages('v.sql', view(`CONSTRAINT c CHECK (${before})`), view(`CONSTRAINT c CHECK (${after})`));

  it.each([
    ['x > 0', 'x >= 0', 'min went from above 0 to 0'],
    ['x BETWEEN 1 AND 9', 'x >= 1 AND 10 >= x', 'max went from 9 to 10'],
    ['x >= -1 AND x <= 9', 'x >= -1', 'max went from 9 to none'],
    ["day >= DATE '2020-01-01'", "day >= '2019-01-01'", 'min went from 2020-01-01 to 2019-01-01'],
    ['length(x) > 3', 'length(x) > 1', 'min went from above 3 to above 1'],
    ["x = 'a'", "x IN ('a', 'b')", 'it also allows b'],
    ["x NOT IN ('a', 'b')", "x NOT IN ('a')", 'it no longer covers b'],
    ['x > y', 'x > y OR z = 1', 'it also passes rows where z = 1'],
    ['x IS NULL OR x > 5', 'x IS NULL OR x > 1', 'min went from above 5'],
    ['coalesce((x > 5), false)', 'coalesce((x > 1), false)', 'min went from above 5'],
    ['x IS NOT NULL AND y IS NOT NULL', 'x IS NOT NULL', 'no longer runs the constraint c on y'],
    ['x > 0', '1 = 1', 'no longer runs the constraint c on x'],
  ])('%s to %s asks less', async (before, after, text) => {
    expect(await change(before, after)).toEqual([expect.stringContaining(text)]);
  });

  it.each([
    ['x >= 0', 'x > 0'],
    ['x BETWEEN 1 AND 9', 'x <= 9.0 AND x >= 1'],
    ['x > 0 AND y > 0', 'least(x, y) > 0'],
    ['x > 5', 'y > 1'],
    ['x > 5', 'x > {limit}'],
    ['a > b OR c > d', 'c > d OR a > b'],
    ["x IN ('a', 'b')", "x IN ('b')"],
    ["x RLIKE '^a'", "x RLIKE '^[ab]'"],
  ])('%s to %s does not, as far as can be told', async (before, after) => {
    expect(await change(before, after)).toEqual([]);
  });

  it('lets a constraint be split and renamed', async () => {
    const split = view('CONSTRAINT a CHECK (x > 0), CONSTRAINT b CHECK (y IS NOT NULL)');
    expect(await messages('v.sql', view('CONSTRAINT c CHECK (x > 0 AND y IS NOT NULL)'), split)).toEqual([]);
  });

  it('reports one action once, however many parts its constraint has', async () => {
    const before = view('CONSTRAINT c CHECK (x > 0 AND y > 0)');
    expect(await messages('v.sql', before, edited(before, ['0)', '0) ON MISMATCH DROP']))).toEqual([
      'The constraint c of lake view silver.tides asks less: its action went from FAIL to DROP.',
    ]);
  });
});

describe('PySpark', () => {
  const PY = `import fmlv

@fmlv.materialized_lake_view(name="silver.tides", replace=True)
@fmlv.check("has_port", "port IS NOT NULL", "fail")
@fmlv.check(
    name='deep',
    condition=("depth > 0 "
               "AND kind IN (\\"sea\\")"),
    action="DROP",
)
def tides():
    return spark.table("bronze.tides")
`;
  const change = (...edits) => findingsOf({ 'v.py': PY }, { 'v.py': edited(PY, ...edits) });

  it('reads positional and keyword arguments', async () => {
    expect(await change(['"fail"', 'action="drop"'], ['\\"sea\\"', "'sea', 'lake'"])).toEqual([
      'warning quality/check-weakened: @fmlv.check("has_port", "port IS NOT NULL", action="drop")',
      `warning quality/check-weakened: "AND kind IN ('sea', 'lake')"),`,
    ]);
  });

  it('sees a check commented out', async () => {
    expect(await change(['@fmlv.check("has', '# @fmlv.check("has'])).toEqual([
      expect.stringContaining('quality/check-removed'),
    ]);
  });

  it.each([
    ['"fail"', 'ACTION'],
    ['"port IS NOT NULL"', 'f"{rule}"'],
    ['"has_port", "port IS NOT NULL", "fail"', '*rule'],
    ['"silver.tides"', 'f"{schema}.tides"'],
  ])('takes %s turned into %s as unknown', async (from, to) => {
    expect(await change([from, to])).toEqual([]);
  });

  it('follows a view from SQL to PySpark', async () => {
    expect(await findingsOf({ 'v.sql': SQL }, { 'v.sql': null, 'v.py': edited(PY, ['"fail"', '"drop"']) })).toEqual([
      expect.stringContaining('quality/check-weakened: @fmlv.check("has_port"'),
    ]);
  });

  it.each([
    'spark.sql(f"CREATE MATERIALIZED LAKE VIEW silver.tides {constraints} AS SELECT 1")',
    'spark.sql("CREATE MATERIALIZED LAKE VIEW silver.tides (" + constraints + ") AS SELECT 1")',
    'spark.sql("CREATE MATERIALIZED LAKE VIEW silver.tides (%s) AS SELECT 1" % constraints)',
  ])('calls no constraint lost in %s', async (code) => {
    expect(await messages('v.py', `spark.sql("""${SQL}""")`, code)).toEqual([]);
  });
});

describe('faults', () => {
  const REGISTER = 'spark.udf.register("is_wet", lambda x: x > 0)';

  it("refuses a notebook's own function in a SQL constraint only", async () => {
    const decorated = '@fmlv.materialized_lake_view("a")\n@fmlv.check("c", "is_wet(x)")\ndef a(): pass';
    const notebook = jupyter(
      REGISTER,
      decorated,
      `%%sql\n${view('CONSTRAINT wet CHECK (IS_WET(x) AND upper(y) = y)')}`,
    );
    expect(brief(await auditFiles({ 'n.ipynb': notebook }))).toEqual([
      expect.stringMatching(/^error quality\/check-unsupported: "CONSTRAINT wet/),
    ]);
  });

  it.each([
    ['> 0) ON', '> 0 ON'],
    ['MISMATCH DROP', 'MISMATCH WARN'],
    ['deep CHECK', 'deep'],
  ])('reports %s turned into %s, and no echo', async (from, to) => {
    expect(await findingsOf({ 'v.sql': SQL }, { 'v.sql': edited(SQL, [from, to]) })).toEqual([
      expect.stringContaining('error syntax/invalid'),
    ]);
  });

  it('fails a notebook that no longer parses', async () => {
    const notebook = jupyter(`%%sql\n${SQL}`);
    expect(await messages('n.ipynb', notebook, notebook.slice(0, -9))).toEqual([
      expect.stringContaining('cannot be read'),
    ]);
  });

  it('finds no fault in a template', async () => {
    const branches = '{% if a %} CONSTRAINT c CHECK (x > 1) {% else %} CONSTRAINT c CHECK ({{ rule }}) {% endif %}';
    const { files, findings } = await auditFiles({ 'v.sql': view(branches, '{{ schema }}.tides') });
    expect([files.length, findings]).toEqual([1, []]);
  });

  it('leaves look-alikes alone', async () => {
    const { files } = await auditFiles({
      'new.sql': '-- CREATE MATERIALIZED LAKE VIEW <name> AS select_statement\n',
      'postgres.sql': 'CREATE MATERIALIZED VIEW lake_view AS SELECT 1',
      'docstring.py': `def run():\n    """${SQL}"""\n    spark.sql(text)`,
      'message.py': 'spark.sql(x)\nraise Error("CREATE MATERIALIZED LAKE VIEW failed")',
      'prose.ipynb': JSON.stringify({ cells: [{ cell_type: 'markdown', source: [SQL] }] }),
    });
    expect(files).toEqual([]);
  });
});
