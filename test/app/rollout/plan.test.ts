import { expect, it } from 'vitest';
import { loan, POLICY } from '../../rollout/contracts.js';
import { scene } from './scene.js';

function breaking(acme, name, options = {}) {
  const repository = acme.createRepository(name, { files: loan('id', 'fax'), ...options });
  repository.commit(repository.defaultBranch, loan('id'));
  return repository;
}

const planOf = async (rollout, policy) => JSON.parse((await rollout('plan', policy, '--format', 'json')).stdout);
const readiness = ({ repositories }) => repositories.map((row) => `${row.name}: ${row.readiness}`);

it('makes a row of every repository, follows pages and writes nothing', async () => {
  const { github, acme, rollout, writes } = await scene();
  for (let index = 0; index < 100; index++) acme.createRepository(`old-${index}`, { archived: true });
  breaking(acme, 'loans', { defaultBranch: 'release/live' });
  acme.createRepository('steady', { files: loan('id') });
  acme.createRepository('unborn');
  acme.createRepository('misruled', { files: { [POLICY]: 'rules: [' } });
  breaking(acme, 'unfetchable');
  breaking(acme, 'not-ours', { selected: false });
  github.faults.fail(/unfetchable\.git/, { status: 500 }, 100);

  const plan = await planOf(rollout, 'extends: strict');
  expect(readiness(plan).filter((row) => !row.startsWith('old-'))).toEqual([
    'loans: would-block',
    'misruled: failed',
    'unfetchable: failed',
    'steady: ready',
    'unborn: empty',
  ]);
  expect(plan.readiness.archived).toBe(100);
  expect(plan.repositories[0].url).toBe(`${github.url}/acme/loans`);
  expect(writes()).toEqual([]);
  for (const token of github.tokens) expect(JSON.stringify(plan)).not.toContain(token);

  github.faults.clear();
  const { stdout, stderr } = await rollout('plan', 'extends: strict');
  expect(stderr).toContain('Took 2 repositories from an earlier run.');
  expect(stdout).toMatch(/unfetchable +1 of 2 +enforce/);
});

it("matches the present policy's waves, and lets only protected properties relax a lock", async () => {
  const properties = [
    { property_name: 'tier', value_type: 'string', values_editable_by: 'org_actors' },
    { property_name: 'pace', value_type: 'string', values_editable_by: 'org_and_repo_actors' },
  ];
  const { github, acme, rollout } = await scene({}, { properties });
  const policy = `locked: ["contract/*"]
rollout:
  - { repos: ["by-name"], enforce_from: 2999-01-01 }
  - { topics: [later], mode: observe }
  - { properties: { tier: low }, mode: "off" }
  - { properties: { pace: slow }, mode: "off" }`;
  acme.createRepository('.github', { files: { [POLICY]: policy } });
  breaking(acme, 'by-name');
  breaking(acme, 'by-topic', { topics: ['later'] });
  breaking(acme, 'by-own-property', { properties: { pace: 'slow' } });
  for (let index = 0; index < 8; index++) breaking(acme, `low-${index}`, { properties: { tier: 'low' } });

  const plan = await planOf(rollout, undefined);
  const rows = Object.fromEntries(plan.repositories.map((row) => [row.name, row]));
  expect(rows).toMatchObject({
    'by-name': { readiness: 'would-block', wave: 1, mode: { enforceFrom: '2999-01-01' }, lockedMode: null },
    'by-topic': { readiness: 'would-block', wave: 2, mode: { value: 'observe' }, lockedMode: { value: 'enforce' } },
    'by-own-property': { readiness: 'would-block', wave: 4, mode: { value: 'off' }, lockedMode: { value: 'enforce' } },
  });
  expect(plan.readiness.exempt).toBe(8);
  // Only the four that are read at once can ask before the answer is known.
  expect(github.callsTo('GET /orgs/{org}/properties/schema').length).toBeLessThanOrEqual(4);
});

it('stops where the organisation or its policy is out of reach', async () => {
  const { github, acme, rollout } = await scene();
  acme.createRepository('.github', { files: { [POLICY]: 'mode: never' } });
  await expect(rollout('plan', undefined)).rejects.toThrow(/acme\/\.github:\.github\/holdfast\.yml:1: /);
  github.faults.fail('GET /installation/repositories', { status: 503 }, 3);
  await expect(rollout('plan', 'version: 1')).rejects.toThrow(/GitHub answered 503/);
  acme.suspend();
  await expect(rollout('plan', 'version: 1')).rejects.toThrow(/is suspended/);
  acme.uninstall();
  await expect(rollout('plan', 'version: 1')).rejects.toThrow(/not installed in an organisation called acme/);
});
