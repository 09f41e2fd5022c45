import { describe, expect, test } from 'vitest';
import { auditFiles, brief, checkChange, edited, findingsOf } from '../support/run.js';
import { copied, json, moved } from './platform-files.js';
import { survivesDamage } from './platform-fuzz.js';

const ref = (referenceName, type) => ({ referenceName, type: `${type}Reference` });
const step = (name, after = [], more = {}) => ({
  name,
  type: 'Wait',
  dependsOn: after.map((activity) => ({ activity })),
  typeProperties: {},
  ...more,
});
const COPY = step('Copy', [], { inputs: [ref('Tides', 'Dataset')] });
const pipeline = (...activities) => json({ name: 'load', properties: { activities } });
const TIDES = { type: 'Parquet', linkedServiceName: ref('Lake', 'LinkedService') };
const [PIPELINE, DATASET, SERVICE] = ['pipeline/load', 'dataset/Tides', 'linkedService/Lake'].map(
  (name) => `adf/${name}.json`,
);
const FILES = {
  [PIPELINE]: pipeline(COPY, step('Tell', ['Copy'])),
  [DATASET]: json({ name: 'Tides', properties: TIDES }),
  [SERVICE]: json({
    name: 'Lake',
    properties: { type: 'AzureBlobFS', typeProperties: { key: ref('Vault', 'LinkedService') } },
  }),
  'adf/trigger/daily.json': json({
    name: 'daily',
    properties: {
      type: 'ScheduleTrigger',
      typeProperties: {},
      pipelines: [{ pipelineReference: ref('LOAD', 'Pipeline') }],
    },
  }),
};
const found = (edits) => findingsOf(FILES, edits);
const rules = async (base, edits) =>
  (await checkChange(base, edits)).findings.map(({ level, rule }) => `${level} ${rule}`).sort();

describe('files of their own', () => {
  test('a target that is defined out of sight is no fault', async () => {
    const result = await auditFiles(FILES);
    expect([result.files.length, brief(result)]).toEqual([4, []]);
  });

  test.each([PIPELINE, DATASET, SERVICE])('deleting %s dangles, though another factory has one', async (path) => {
    expect(await findingsOf({ ...FILES, ...copied(FILES, 'adf/', 'other/') }, { [path]: null })).toEqual([
      `error reference/dangling: ${path}`,
    ]);
  });

  test('a rename is a warning, and an error too where a reference stays behind', async () => {
    const renamed = { [DATASET]: null, 'adf/dataset/Ebbs.json': edited(FILES[DATASET], ['Tides', 'Ebbs']) };
    expect(await rules(FILES, renamed)).toEqual(['error reference/dangling', 'warning identity/renamed']);
    expect(await found({ ...renamed, [PIPELINE]: edited(FILES[PIPELINE], ['Tides', 'Ebbs']) })).toEqual([
      'warning identity/renamed: "name": "Ebbs",',
    ]);
  });

  test('a name changed within its file is a rename, whatever else changes', async () => {
    const edits = {
      'adf/trigger/daily.json': edited(
        FILES['adf/trigger/daily.json'],
        ['daily', 'hourly'],
        ['Schedule', 'BlobEvents'],
      ),
    };
    expect(await found(edits)).toEqual(['warning identity/renamed: "name": "hourly",']);
  });

  test('a name is unique for its kind, in any letter case', async () => {
    expect(await found({ 'adf/dataset/A.json': json({ name: 'TIDES', properties: TIDES }) })).toEqual([
      'error uniqueness/duplicate-name: "name": "TIDES",',
    ]);
    expect(await found({ 'adf/dataset/A.json': json({ name: 'load', properties: TIDES }) })).toEqual([]);
  });

  test('a move keeps old faults old, and hides no new one', async () => {
    const base = { ...FILES, [PIPELINE]: pipeline(COPY, step('A', ['B']), step('B', ['A']), step('C', ['Nope'])) };
    expect(await findingsOf(base, moved(base, 'adf/', 'etl/factory/'))).toEqual([]);
    expect(await rules(base, moved(base, 'adf/', 'etl/factory/', { [SERVICE]: null }))).toEqual([
      'error reference/dangling',
    ]);
  });

  test('an activity that is switched off needs nothing', async () => {
    expect(await found({ [DATASET]: null, [PIPELINE]: pipeline({ ...COPY, state: 'Inactive' }) })).toEqual([]);
  });

  test('a name that becomes a token is unknown', async () => {
    expect(await found({ [DATASET]: edited(FILES[DATASET], ['Tides', '#{dataset}#']) })).toEqual([]);
  });

  test('a broken file is one finding', async () => {
    expect(await rules(FILES, { [DATASET]: FILES[DATASET].slice(0, -3) })).toEqual(['error syntax/unreadable']);
  });

  test('look-alikes are left alone', async () => {
    const { files } = await auditFiles({
      'dataset/schema.json': json({
        name: 'x',
        properties: { activities: { type: 'array' }, type: { type: 'string' } },
      }),
      'adf/arm-template-parameters-definition.json': json({
        'Microsoft.DataFactory/factories/pipelines': { properties: { activities: [] } },
      }),
      'pipeline/draft.json': '{ "name": "x", "properties": { "activities": {{ steps }} } }',
    });
    expect(files).toEqual([]);
  });
});

describe('activities', () => {
  const loop = (...activities) => step('Loop', [], { typeProperties: { cases: [{ activities }] } });

  test.each([
    [[COPY, loop(step('In', ['Nope']))], 'error reference/dangling: "activity": "Nope"'],
    [[COPY, step('copy')], 'error uniqueness/duplicate-name: "name": "copy",'],
    [[COPY, loop(step('In', ['In']))], 'error reference/cycle: "activity": "In"'],
    [
      [step('Tell', ['Copy']), { ...COPY, dependsOn: [{ activity: 'tell' }] }],
      'error reference/cycle: "activity": "tell"',
    ],
  ])('fault %#', async (activities, finding) => {
    expect(await found({ [PIPELINE]: pipeline(...activities) })).toEqual([finding]);
  });

  test('a diamond is no circle', async () => {
    expect(
      await found({ [PIPELINE]: pipeline(COPY, step('A', ['Copy']), step('B', ['Copy']), step('C', ['A', 'B'])) }),
    ).toEqual([]);
  });

  test('a name that a deployment works out may be any', async () => {
    expect(await found({ [PIPELINE]: pipeline(step("[parameters('first')]"), step('B', ['A'])) })).toEqual([]);
  });

  test('a Fabric pipeline is read too', async () => {
    const content = json({ properties: { activities: [step('A', ['A'])] } });
    expect(await found({ 'Load.DataPipeline/pipeline-content.json': content })).toEqual([
      'error reference/cycle: "activity": "A"',
    ]);
  });
});

describe('ARM templates', () => {
  const named = (name) => `[concat(parameters('factoryName'), '/${name}')]`;
  const resource = (type, name, properties, more = {}) => ({
    name,
    type: `Microsoft.DataFactory/factories/${type}`,
    properties,
    ...more,
  });
  const LOAD = resource('pipelines', named('load'), { activities: [COPY] });
  const dataset = (name, more = {}) => resource('datasets', name, TIDES, more);
  const template = (...resources) => ({ 'arm/factory.json': json({ resources }) });
  const BASE = template(LOAD, dataset(named('Tides')));

  test('deleting a resource dangles', async () => {
    expect(await rules(BASE, template(LOAD))).toEqual(['error reference/dangling']);
  });

  test.each([
    'harbour/Tides',
    "[format('{0}/{1}', parameters('factoryName'), 'Tides')]",
    "[format('{0}/Tides', parameters('factoryName'))]",
    "[concat(parameters('factoryName'), '/', 'Tides')]",
  ])('%s is the same name', async (name) => {
    const head = template(LOAD, dataset(name));
    expect(await findingsOf(BASE, head)).toEqual([]);
    expect(await rules(head, template(LOAD))).toEqual(['error reference/dangling']);
  });

  test('a name that becomes an expression is unknown', async () => {
    expect(await findingsOf(BASE, template(LOAD, dataset("[concat(parameters('f'), '/', parameters('d'))]")))).toEqual(
      [],
    );
  });

  test("an export's dependsOn must be in the template", async () => {
    const dependsOn = ["[concat(variables('factoryId'), '/datasets/Nope')]"];
    expect(await rules(BASE, template({ ...LOAD, dependsOn }, dataset(named('Tides'))))).toEqual([
      'error reference/dangling',
    ]);
  });

  test('a name may repeat only under a condition or in another factory', async () => {
    const withSecond = (second) => rules(BASE, template(LOAD, dataset(named('Tides')), second));
    expect(await withSecond(dataset(named('tides')))).toEqual(['error uniqueness/duplicate-name']);
    expect(await withSecond(dataset(named('Tides'), { condition: "[parameters('x')]" }))).toEqual([]);
    expect(await withSecond(dataset('other/Tides'))).toEqual([]);
  });

  test("Bicep's nested modules are read", async () => {
    const module = (resources) =>
      template({ type: 'Microsoft.Resources/deployments', properties: { template: { resources } } });
    expect(await rules(module({ a: LOAD, b: dataset(named('Tides')) }), module({ a: LOAD }))).toEqual([
      'error reference/dangling',
    ]);
  });

  test('survives damage', async () => expect(await survivesDamage({ ...FILES, ...BASE })).toBeGreaterThan(10));
});
