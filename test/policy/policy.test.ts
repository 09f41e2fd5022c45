import { describe, expect, test } from 'vitest';
import { CONTRACTS, FARES } from '../support/ferries/contracts.js';
import { BOARD, board, FABRIC } from '../support/ferries/fabric.js';
import { ESTATE, ONTOLOGY } from '../support/ferries/ontology.js';
import { MARTS } from '../support/ferries/warehouse.js';
import { applyChanges } from '../support/rule-tester.js';
import { auditFiles, brief, checkChange, policyText } from '../support/run.js';

const POLICY = '.github/holdfast.yml';
const FILES = { ...CONTRACTS, ...FABRIC, ...ESTATE };
const DROP = { [FARES]: [['    - name: seats\n      type: int\n', '']] };
const UNLABEL = { [FARES]: [['      pii: true\n', '']] };
const WAIVER = (rule, rest = '') => `waivers: [{ rule: "${rule}", reason: Agreed, until: 2030-06-15${rest} }]`;

function run({ own = undefined, org = undefined, facts = {}, head = DROP, ...options }) {
  const base = own === undefined ? FILES : { ...FILES, [POLICY]: own };
  const policy = { organisation: org && policyText(org), repository: { name: 'sales-data', ...facts } };
  return checkChange(base, applyChanges(base, head), { policy, ...options });
}

/** The conclusion, then each finding's level and rule. */
async function verdict(options) {
  const result = await run(options);
  return [result.conclusion, ...brief(result).map((line) => line.split(':')[0])].join(', ');
}

const BLOCKED = 'failure, error contract/column-removed';

describe('layers', () => {
  test.each([
    [{}, BLOCKED],
    [{ own: '' }, BLOCKED],
    [{ own: 'rules: { "contract/*": off }' }, 'success'],
    [{ own: 'rules: { contract/column-removed: false }' }, 'success'],
    [
      { own: 'rules: { contract/column-removed: notice, "contract/*": warning, "*": error }' },
      'success, notice contract/column-removed',
    ],
    [{ org: 'rules: { contract/column-removed: off }', own: 'rules: { "*": default }' }, BLOCKED],
    [{ org: 'rules: { "contract/*": warning }', own: 'extends: strict' }, 'success, warning contract/column-removed'],
    [{ own: 'mode: observe' }, 'neutral, error contract/column-removed'],
    [{ own: 'mode: off' }, 'success'],
    [{ own: 'ignore: [contracts]' }, 'success'],
    [{ own: 'ignore: ["contracts/**", "!contracts/fares.yaml"]' }, BLOCKED],
    [
      { own: 'overrides: [{ paths: ["contracts/**"], rules: { "contract/*": warning } }]' },
      'success, warning contract/column-removed',
    ],
    [{ own: 'rules: { "*": off }\noverrides: [{ paths: ["contracts/**"], rules: { "contract/*": error } }]' }, BLOCKED],
    [{ own: WAIVER('contract/*', ', subject: "sales.fares.*"') }, 'success, waived contract/column-removed'],
    [{ own: WAIVER('contract/*', ', subject: "sales.other.*"') }, BLOCKED],
    [{ own: WAIVER('contract/*').replace('06-15', '06-14') }, BLOCKED],
    [
      { own: 'extends: strict', head: { [FARES]: [...DROP[FARES], ['1.10.0', '2.0.0']] } },
      'success, notice contract/column-removed',
    ],
    [
      {
        own: 'extends: strict',
        head: {
          [BOARD]: board((d) => {
            d.eTag = 'b';
          }),
        },
      },
      'failure, error identity/metadata-changed',
    ],
    [{ tip: { [POLICY]: 'mode: observe' } }, 'neutral, error contract/column-removed'],
  ])('%j gives %s', async (options, expected) => {
    expect(await verdict(options)).toBe(expected);
  });

  test('a move to a laxer path does not lower its own check', async () => {
    const head = { [FARES]: null, 'legacy/fares.yaml': applyChanges(FILES, DROP)[FARES] };
    expect(await verdict({ own: 'overrides: [{ paths: [legacy], rules: { "*": notice } }]', head })).toBe(BLOCKED);
  });

  test('a copy in an ignored folder is no duplicate, whichever came first', async () => {
    const base = { 'sandbox/fares.yaml': FILES[FARES], [POLICY]: 'ignore: [sandbox]' };
    expect((await checkChange(base, { [FARES]: FILES[FARES] })).findings).toEqual([]);
  });

  test('each value names the layer that set it', async () => {
    const { policy } = await run({
      org: 'mode: observe\nlocked: ["identity/*"]\nrules: { "quality/*": error }',
      own: 'extends: strict\nignore: [tmp]',
    });
    expect(
      policy.settings.filter(({ layer }) => layer !== 'preset').map(({ key, layer }) => `${key} ${layer}`),
    ).toEqual([
      'extends repository',
      'mode organisation',
      'rules.quality/* organisation',
      'ignore repository',
      'locked lock',
    ]);
  });
});

describe('locks', () => {
  const org = 'locked: ["classification/*"]';
  test.each([
    'rules: { "*": off }',
    'overrides: [{ paths: ["**"], rules: { "*": notice } }]',
    'ignore: ["**"]',
    'mode: observe',
    'mode: off',
    WAIVER('*'),
    'classification: { categories: { pii: [card_holder, string] } }',
  ])('%s cannot dodge one', async (own) => {
    expect(await verdict({ org, own, head: UNLABEL })).toBe('failure, error classification/removed');
  });

  test('nor can breaking the file, to repair it later', async () => {
    const head = { [FARES]: [...UNLABEL[FARES], [/$/, ']']] };
    expect(await verdict({ org, own: 'mode: observe\nrules: { "syntax/*": off }', head })).toBe(
      'failure, error syntax/unreadable',
    );
  });

  test('nor can turning the levels upside down', async () => {
    const own = 'classification: { levels: [restricted, confidential, internal, public] }';
    const head = { [FARES]: [['confidential', 'public']] };
    expect(await verdict({ own, head })).toBe('success');
    expect(await verdict({ org, own, head })).toBe('failure, error classification/lowered');
  });

  test('nor can a weaker preset, or a house rule of the same name', async () => {
    const rule = (schema) => `custom: [{ id: owned, for: dataset, message: Name an owner., schema: ${schema} }]`;
    const head = { 'new.yaml': FILES[FARES].replace('fares', 'tolls') };
    expect(
      await verdict({ org: `locked: ["custom/*"]\n${rule('{ required: [owner] }')}`, own: rule('true'), head }),
    ).toBe('failure, error custom/owned');
    const retagged = {
      [BOARD]: board((d) => {
        d.eTag = 'b';
      }),
    };
    expect(
      await verdict({ org: 'extends: strict\nlocked: ["identity/*"]', own: 'extends: recommended', head: retagged }),
    ).toBe('failure, error identity/metadata-changed');
  });

  test('a locked echo is not folded into a cause that does not block', async () => {
    const head = { [MARTS]: [['          classification: pii\n', '']] };
    expect(await verdict({ org: 'locked: [classification/mismatch]', own: 'mode: observe', head })).toBe(
      'failure, error classification/mismatch, error classification/removed',
    );
  });

  test("the organisation's waiver and its approvers relax one, and nobody else does", async () => {
    expect(await verdict({ org: `${org}\n${WAIVER('*')}`, head: UNLABEL })).toBe(
      'success, waived classification/removed',
    );
    const fingerprints = (await run({ org, head: UNLABEL })).findings.map(({ fingerprint }) => fingerprint);
    const granted = (unlocks) =>
      verdict({ org, head: UNLABEL, grants: [{ fingerprints, unlocks, by: 'someone', reason: 'Agreed' }] });
    expect([await granted(false), await granted(true)]).toEqual([
      'failure, error classification/removed',
      'success, waived classification/removed',
    ]);
  });

  test.each([
    ['{ repos: ["sales-*"], mode: observe }', {}, 'neutral'],
    ['{ repos: ["sales-*"], enforce_from: 2030-06-16 }', {}, 'neutral'],
    ['{ repos: ["sales-*"], enforce_from: 2030-06-15 }', {}, 'failure'],
    ['{ repos: ["hr-*"], mode: observe }', {}, 'failure'],
    ['{ topics: [pilot], mode: observe }', { topics: ['pilot'] }, 'failure'],
    ['{ properties: { tier: low }, mode: observe }', { properties: { tier: 'low' } }, 'failure'],
    [
      '{ properties: { tier: low }, mode: observe }',
      { properties: { tier: 'low' }, protectedProperties: ['tier'] },
      'neutral',
    ],
  ])('the wave %s with %j ends in %s', async (wave, facts, conclusion) => {
    expect((await run({ org: `${org}\nrollout: [${wave}]`, facts, head: UNLABEL })).conclusion).toBe(conclusion);
  });

  test('a topic does relax what is not locked', async () => {
    expect(
      (await run({ org: `${org}\nrollout: [{ topics: [pilot], mode: observe }]`, facts: { topics: ['pilot'] } }))
        .conclusion,
    ).toBe('neutral');
  });
});

describe('a change to the policy', () => {
  test.each([
    ['rulez: {}', '"rulez" is not a known key. Did you mean rules?'],
    ['mode: observ', 'Did you mean observe?'],
    ['rules: { contract/colum-removed: off }', 'Did you mean contract/column-removed?'],
    ['rules: { column-removed: off }', 'Did you mean contract/column-removed?'],
    ['rules: { "contracts/*": off }', 'Did you mean contract/*?'],
    ['waivers: [{ rule: "*", reason: x }]', 'has no "until"'],
    ['waivers: [{ rule: "*", reason: x, until: 2031-02-30 }]', 'is not a day of the calendar'],
    ['locked: ["*"]', "belongs in the organisation's policy"],
    ['custom: [{ id: a, for: dataset, message: m, schema: { requird: [] } }]', 'not a valid JSON Schema'],
    [
      'custom: [{ id: a, for: dataset, message: m, schema: { $ref: "https://example.org/s" } }]',
      'not a valid JSON Schema',
    ],
    ['version: 2', 'must be 1'],
  ])('%s is invalid', async (line, message) => {
    const { findings } = await run({ head: { [POLICY]: `# Ours\n${line}\n` } });
    expect(findings).toMatchObject([{ rule: 'policy/invalid', line: 2, message: expect.stringContaining(message) }]);
  });

  test('it is checked under the old one, and says what it tightens and loosens', async () => {
    const result = await run({
      own: 'ignore: [tmp]',
      head: { ...DROP, [POLICY]: 'rules:\n  contract/column-removed: off\n  quality/check-removed: error\n' },
    });
    expect(brief(result)).toEqual([
      'warning policy/weakened: contract/column-removed: off',
      'error contract/column-removed: - name: price',
    ]);
    expect(result.policy.changes).toEqual([
      { direction: 'loosens', description: 'contract/column-removed goes from error to off.' },
      { direction: 'tightens', description: 'quality/check-removed goes from warning to error.' },
      { direction: 'tightens', description: 'The ignored path tmp is removed.' },
    ]);
  });

  test.each([
    'rules: { "classification/*": warning }',
    'overrides: [{ paths: [a], rules: { classification/removed: off } }]',
    WAIVER('*'),
  ])('%s tries to lower a lock', async (text) => {
    expect(await verdict({ org: 'locked: ["classification/*"]', head: { [POLICY]: text } })).toBe(
      'failure, error policy/weakened',
    );
  });

  test('deleting a strict policy loosens it', async () => {
    expect(await verdict({ own: 'extends: strict', head: { [POLICY]: null } })).toMatch(
      /^success, warning policy\/weakened/,
    );
  });

  test("in the .github repository, the file is the organisation's", async () => {
    expect(await verdict({ facts: { name: '.github' }, own: 'locked: ["*"]', head: { [POLICY]: 'locked: []' } })).toBe(
      'success, warning policy/weakened',
    );
  });

  test('an invalid policy stops the run and names its line, unless the change repairs it', async () => {
    await expect(run({ own: '\nmode: on\n' })).rejects.toThrow(`${POLICY}:2:`);
    await expect(run({ org: 'mode: [' })).rejects.toThrow("The organisation's policy is invalid");
    expect(await verdict({ own: 'mode: on', head: { ...DROP, [POLICY]: 'mode: enforce' } })).toBe(BLOCKED);
  });
});

describe('vocabulary, bindings and house rules', () => {
  test('a binding makes parity apply', async () => {
    const own = 'bindings: [{ contract: berths, model: stg_travellers }]';
    const head = { 'dbt/models/staging/stg_travellers.sql': [['cabin', 'cabin, pilot']] };
    expect(await verdict({ head })).toBe('success');
    expect(await verdict({ own, head })).toBe('failure, error classification/mismatch');
  });

  test('a spelling of its own is a label', async () => {
    const head = { [ONTOLOGY]: [['classification: pii', 'classification: Dado Pessoal']] };
    expect(await verdict({ head })).toBe('failure, error classification/removed');
    expect(await verdict({ own: 'classification: { categories: { pii: [dado_pessoal] } }', head })).toBe('success');
  });

  test('a house rule over columns reports only the new one', async () => {
    const own =
      'custom: [{ id: masked, for: column, level: warning, message: Mask it., schema: { if: { properties: { sensitive: { const: true } } }, then: { properties: { masked: { const: true } } } } }]';
    const result = await run({
      own,
      head: { [FARES]: [['sla:', '    - { name: email, type: string, pii: true }\nsla:']] },
    });
    expect(brief(result)).toEqual(['warning custom/masked: - { name: email, type: string, pii: true }']);
  });
});

test('a waiver by the fingerprint of a folded finding covers its parts', async () => {
  const head = {
    [FARES]: [
      ['name: seats', 'name: a'],
      ['name: deck', 'name: b'],
    ],
  };
  const [{ fingerprint, parts }] = (await run({ head })).findings;
  expect(parts).toHaveLength(2);
  expect(await verdict({ own: WAIVER('*', `, fingerprint: "${fingerprint}"`), head })).toBe(
    'success, waived contract/column-removed',
  );
  expect(await verdict({ own: WAIVER('*', `, fingerprint: "${parts[0].fingerprint}"`), head })).toBe(
    'failure, waived contract/column-removed, error contract/column-removed',
  );
});

test('an audit reports expired and unused waivers, and not one in use', async () => {
  const waivers = [
    'contract/version, until: 2031-01-01',
    'identity/renamed, until: 2031-01-01',
    'identity/renamed, until: 2020-01-01',
  ];
  const own = `waivers:\n${waivers.map((text) => `  - { reason: r, rule: ${text} }\n`).join('')}`;
  const { findings } = await auditFiles({ [FARES]: FILES[FARES].replace('1.10.0', 'new'), [POLICY]: own });
  expect(findings.map(({ rule, line, waived }) => [rule, line, Boolean(waived)])).toEqual([
    ['policy/waiver-unused', 3, false],
    ['policy/waiver-expired', 4, false],
    ['contract/version', 5, true],
  ]);
});
