import { describe, expect, it, onTestFinished } from 'vitest';
import { droppedColumn } from '../../examples/demo/library.js';
import type { PullRequest, Repository } from '../stand-in/index.js';
import { manyContracts, POLICY, sharedWorld } from '../support/app-world.js';

// Two slots, of which background work may take one.
const world = sharedWorld({ HOLDFAST_CONCURRENCY: '2' });
const policy = (text: string) => ({ [POLICY]: `version: 1\n${text}\n` });
const LAX = 'rules: { "contract/*": warning }';
const waiver = (until: string) =>
  `waivers: [{ rule: contract/column-removed, subject: "circulation.*", reason: Unused, until: ${until} }]`;
const shelf = manyContracts(1);
const verdicts = ({ repository, headSha }: PullRequest) =>
  repository.suite(headSha).runs.map(({ conclusion }) => conclusion);
const govern = ({ organisation }: Repository, text: string) =>
  organisation?.createRepository('.github', { files: policy(text) });

async function checkUnder(own: string, organisation = '') {
  const repository = world.library({ files: policy(own) });
  govern(repository, organisation);
  return (await world.checkedPull({ files: droppedColumn() }, repository)).check;
}

describe('the policy in force', () => {
  it('keeps a lock, whatever the repository sets', async () => {
    const run = await checkUnder(
      `mode: observe\n${LAX}\nignore: ["contracts/**"]\n${waiver('2999-01-01')}`,
      'locked: ["contract/*"]',
    );
    expect(run.conclusion).toBe('failure');
    expect(run.summary).toContain('The organisation locks this rule.');
  });

  it("lets the organisation's own waiver lift its lock", async () => {
    const run = await checkUnder('', `locked: ["contract/*"]\n${waiver('2999-01-01')}`);
    expect(run).toMatchObject({
      conclusion: 'success',
      summary: expect.stringContaining('`organisation policy`: Unused'),
    });
  });

  it("honours a repository's waiver until it expires", async () => {
    expect((await checkUnder(waiver('2999-01-01'))).summary).toContain('Waived by `repository policy`: Unused');
    expect((await checkUnder(waiver('2020-01-01'))).conclusion).toBe('failure');
  });

  it('observes until its date, and says what would block and from when', async () => {
    const until = (day: string) => checkUnder('', `rollout: [{ repos: [data], mode: observe, enforce_from: ${day} }]`);
    expect(await until('2999-01-01')).toMatchObject({
      conclusion: 'neutral',
      summary: expect.stringContaining('1 error below would have blocked this change. Errors block from 2999-01-01.'),
    });
    expect((await until('2020-01-01')).conclusion).toBe('failure');
  });
});

describe('a pull request that edits the policy', () => {
  it('is checked under the old one, and shows what it loosens and tightens', async () => {
    const files = {
      ...droppedColumn(),
      ...policy('rules: { contract/column-removed: "off", contract/sla-weakened: error }'),
    };
    const { check } = await world.checkedPull({ files });
    expect(check.conclusion).toBe('failure');
    expect(check.summary).toMatch(/\*\*Loosens:\*\*.*column-removed.*\*\*Tightens:\*\*.*sla-weakened/s);
  });

  it('has the new one validated, on its line', async () => {
    const { check } = await world.checkedPull({ files: policy('mode: obsrve') });
    expect(check.annotations).toMatchObject([{ title: 'policy/invalid', path: POLICY, start_line: 2 }]);
  });
});

describe('open pull requests are checked again', () => {
  it("when their own base branch's policy changes, or a force-push takes the change back", async () => {
    const repository = world.library();
    repository.setBranch('release');
    const pulls = ['main', 'release'].map((base) =>
      repository.openPull({ files: droppedColumn(), base, fork: 'guest' }),
    );
    await world.idle();
    world.github.calls.length = 0;
    const before = repository.commit('main', { 'notes.txt': 'No policy' });
    await world.idle();
    expect(world.github.calls).toEqual([]);

    repository.commit('main', policy(LAX));
    await world.idle();
    repository.setBranch('main', before);
    await world.idle();
    expect(pulls.map(verdicts)).toEqual([['failure', 'success', 'failure'], ['failure']]);
  });

  it("when a repository is added, the organisation's .github among them", async () => {
    const organisation = world.github.createOrganisation('growing');
    const repository = organisation.createRepository('data', { files: shelf.before, selected: false });
    const pull = repository.openPull({ files: shelf.after });
    world.announces = true;
    organisation.addRepositories(repository);
    await world.idle();
    govern(repository, LAX);
    await world.idle();
    expect(verdicts(pull)).toEqual(['failure', 'success']);
  });

  it("when the organisation's policy changes, on every page of repositories, behind live work", async () => {
    const organisation = world.github.createOrganisation('large');
    const central = organisation.createRepository('.github', { files: policy('') });
    for (let index = 0; index < 100; index++) organisation.createRepository(`old-${index}`, { archived: true });
    const repository = organisation.createRepository('data', { files: shelf.before });
    const pulls = [1, 2, 3].map(() => repository.openPull({ files: shelf.after }));
    await world.idle();

    // The first background check is held up until a pull request that comes later has been checked.
    let meanwhile: unknown[] = [];
    world.github.faults.before(/\/compare\//, async () => {
      const { check } = await world.checkedPull({ files: shelf.after }, repository);
      meanwhile = [check.conclusion, ...pulls.flatMap(verdicts)];
    });
    central.commit('main', policy(LAX));
    await world.idle();
    expect(meanwhile).toEqual(['success', 'failure', 'failure', 'failure']);
    expect(pulls.map(verdicts)).toEqual(Array(3).fill(['failure', 'success']));
    expect(world.github.callsTo(/old-/)).toEqual([]);
  });

  it('within the rate limit', async () => {
    const { rateLimits } = world.github;
    const organisation = world.github.createOrganisation('frugal');
    const central = organisation.createRepository('.github', { files: policy('') });
    const repository = organisation.createRepository('data', { files: shelf.before });
    world.github.webhooks.hold();
    const pulls = [1, 2, 3, 4, 5, 6].map(() => repository.openPull({ files: shelf.after }));
    world.github.webhooks.take();
    rateLimits.options.primary = { limit: 32, windowSeconds: 4 };
    onTestFinished(() => {
      rateLimits.options.primary = undefined;
    });
    central.commit('main', policy(LAX));
    await world.idle();
    expect(pulls.map(verdicts)).toEqual(Array(6).fill(['success']));
    expect(world.github.calls.length).toBeGreaterThan(32);
    expect(world.github.calls.filter(({ status }) => status === 403)).toEqual([]);
    expect(rateLimits.violations).toEqual([]);
  });
});
