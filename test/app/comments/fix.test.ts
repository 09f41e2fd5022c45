import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { brokenDashboard, DASHBOARD, droppedLabel, libraryFiles, MARTS } from '../../../examples/demo/library.js';
import type { Call, PullRequest } from '../../stand-in/index.js';
import { HOLDFAST } from '../../support/app-process.js';
import { rulesOf, sharedWorld } from '../../support/app-world.js';
import { scratchFolder } from '../../support/scratch.js';

const world = sharedWorld();
const ORIGINAL = libraryFiles()[DASHBOARD] ?? '';
const CHANGED = ORIGINAL.replace(JSON.parse(ORIGINAL).tiles[0].id, '7c9e2f54-1b3a-4d68-8e07-a5f4c2d91b36');
const changedId = { [DASHBOARD]: CHANGED };
const REPLY = 'POST /repos/{owner}/{repo}/issues/{issue_number}/comments';
const movesBranch = ({ body }: Call) => JSON.stringify(body ?? '').includes('updateRefs');
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const lf = (text: string) => Buffer.from(text.replaceAll('\r\n', '\n'));

function appCommits({ repository, baseSha, headSha }: PullRequest) {
  return repository.git.history.between(baseSha, headSha).filter(({ author }) => author.name === world.github.bot);
}

function expectOneFix(pull: PullRequest) {
  expect(appCommits(pull)).toHaveLength(1);
  expect(world.replies(pull)).toEqual([expect.stringContaining(`/commit/${appCommits(pull)[0]?.sha})`)]);
  expect(pull.repository.read(DASHBOARD, pull.headSha)?.toString()).toBe(ORIGINAL);
}

function cloneOf({ repository, headSha }: PullRequest) {
  const cwd = scratchFolder();
  execFileSync('git', ['clone', '--quiet', '--shared', '--no-checkout', repository.git.dir, cwd]);
  execFileSync('git', ['checkout', '--quiet', headSha], { cwd });
  return cwd;
}

/** As a browser gives it: with no carriage return, no BOM and no final line break. */
function applied(pull: PullRequest, reply: string) {
  const input = /^(`{3,})diff\n(.*?)\n\1$/ms.exec(reply.replace(/[\r\ufeff]/g, ''))?.[2]?.trim();
  const cwd = cloneOf(pull);
  execFileSync('git', ['apply'], { cwd, input, stdio: 'pipe' });
  return readFileSync(join(cwd, DASHBOARD));
}

describe('/fix-ids', () => {
  it('reacts, makes one signed commit, says what it changed and left, and the new head is checked', async () => {
    const {
      pull,
      repository,
      check: red,
    } = await world.checkedPull({ files: { ...brokenDashboard(), ...droppedLabel() } });
    expect(red.summary).toMatch(/`\/fix-ids` repairs \d findings/);
    expect(red.summary).toContain('Fixable with `/holdfast fix classification/removed`');

    const { comment, reply, check } = await world.say(pull, 'Oops.\r\n/fix-ids');
    expect(comment.reactions).toMatchObject([{ content: 'eyes' }]);
    expect(repository.head(pull.headSha)).toMatchObject({ verified: true, parents: [red.headSha] });
    expect(reply.body).toMatch(/\| `identity\/id-changed` \|.*Left 1 finding:.*`classification\/removed`/s);
    expect(reply.body).toContain('`/holdfast fix classification/removed`');
    expect(check && rulesOf(check)).toEqual(['classification/removed']);
    expect(check?.actions).toEqual([]);
    expect(world.audit(pull)).toMatchObject([
      { audit: 'fix', user: 'analyst', commit: pull.headSha, files: [DASHBOARD] },
    ]);

    expect((await world.say(pull, '/fix-ids')).reply.body).toContain('No commit was made.');
    expect(appCommits(pull)).toHaveLength(1);
    expect((await world.say(pull, '/holdfast fix classification/removed')).check?.conclusion).toBe('success');
    expect(repository.read(MARTS, pull.headSha)?.toString()).toBe(libraryFiles()[MARTS]);
    expect(world.replies(pull)).toHaveLength(3);
  });

  it('keeps modes and bytes, and puts no name of a user’s in the commit message', async () => {
    const other = 'fabric/@team fixes #1 [skip ci] <b>|.KQLDashboard/RealTimeDashboard.json';
    const files = (text: string) => ({
      [DASHBOARD]: { content: `\ufeff${text}`, mode: '100755' as const },
      [other]: utf16(text),
      link: { content: DASHBOARD, mode: '120000' as const },
    });
    const { pull, repository } = await world.checkedPull(
      { files: files(CHANGED) },
      world.library({ files: files(ORIGINAL) }),
    );
    const { reply } = await world.say(pull, '/fix-ids');
    expect(repository.head(pull.headSha).tree).toBe(repository.head().tree);
    expect(repository.head(pull.headSha).message).not.toMatch(/[@#[<]/);
    expect(reply.body.replace(/^<!--.*-->|`[^`]*`/g, '')).not.toMatch(/@|#1|<b>/);
  });

  it('is the button too, for a writer only, however often it is pressed', async () => {
    const repository = world.library({ collaborators: { reader: 'triage' } });
    const { pull, check } = await world.checkedPull({ files: changedId }, repository);
    const button = check.actions[0]?.identifier ?? '';
    check.press(button, 'reader');
    await world.idle();
    expect(pull.comments.pop()?.body).toContain('`reader` has no write permission');
    expect(pull.headSha).toBe(check.headSha);

    check.press(button);
    check.press(button);
    await world.idle();
    expectOneFix(pull);
  });

  it('is refused to anyone who cannot write, and ignored from a bot, in a quote or in an edit', async () => {
    const repository = world.library({ collaborators: { reader: 'read', 'other[bot]': 'admin' } });
    const { pull, check } = await world.checkedPull({ files: changedId }, repository);
    pull.comment('/fix-ids', 'other[bot]');
    pull.comment('> /fix-ids').edit('/fix-ids');
    for (const user of ['reader', 'stranger']) await world.say(pull, '/fix-ids', user);
    expect(world.replies(pull)).toEqual(Array(2).fill(expect.stringContaining('has no write permission')));
    expect(pull.headSha).toBe(check.headSha);
  });
});

describe('a push in between', () => {
  it('is built on', async () => {
    const { pull, repository } = await world.checkedPull({ files: changedId });
    let pushed = '';
    world.github.faults.before(movesBranch, () => {
      pushed = pull.push({ 'notes.txt': 'Mine' });
    });
    await world.say(pull, '/fix-ids');
    expectOneFix(pull);
    expect(repository.head(pull.headSha).parents).toEqual([pushed]);
  });

  it('is not undone when it is a force-push backwards', async () => {
    const { pull, repository, check } = await world.checkedPull({ files: changedId });
    pull.push({ 'secret.txt': 'Pushed by mistake' });
    world.github.faults.before(movesBranch, () => repository.setBranch(pull.head, check.headSha));
    await world.say(pull, '/fix-ids');
    expectOneFix(pull);
    expect(repository.head(pull.headSha).parents).toEqual([check.headSha]);
  });
});

describe('there is one commit and one reply', () => {
  it('for two commands at once, each delivered twice and once more later', async () => {
    const { pull } = await world.checkedPull({ files: changedId });
    const { webhooks } = world.github;
    webhooks.hold();
    const comments = [pull.comment('/fix-ids'), pull.comment('/fix-ids')];
    const events = webhooks.take();
    for (const round of [[...events, ...events], events]) {
      await Promise.all(round.map((event) => webhooks.send(event)));
      await world.idle();
    }
    expectOneFix(pull);
    expect(comments.map(({ reactions }) => reactions.length)).toEqual([1, 1]);
  });

  it('after a 502 that follows each write', async () => {
    const { pull } = await world.checkedPull({ files: changedId });
    for (const write of [/POST .*\/reactions/, /POST .*\/git\/commits/, movesBranch, REPLY]) {
      world.github.faults.fail(write, '502-after');
    }
    await world.say(pull, '/fix-ids');
    expect(world.github.calls.filter(({ fault }) => fault)).toHaveLength(4);
    expectOneFix(pull);
  });

  it('after a kill between the two, and a further push', async () => {
    const { pull } = await world.checkedPull({ files: changedId });
    const killed = new Promise((resolve) =>
      world.github.faults.before(REPLY, () => world.app.stop('SIGKILL').then(resolve)),
    );
    world.github.faults.fail(REPLY, 'drop-before');
    pull.comment('/fix-ids');
    await killed;
    pull.push({ 'notes.txt': 'Mine' });
    expect([appCommits(pull).length, world.replies(pull).length]).toEqual([1, 0]);
    await world.app.start();
    await world.idle();
    expectOneFix(pull);
    expect(world.replies(pull)[0]).toContain('identity/id-changed');
  });
});

describe('where it cannot commit', () => {
  it.each([
    ['LF', lf, '\n@@ '],
    ['CRLF', (text: string) => Buffer.from(text), 'GIT binary patch'],
    ['UTF-16', utf16, 'GIT binary patch'],
  ])("a fork's author gets a patch that git applies to a file in %s", async (_, save, form) => {
    const repository = world.library({ files: { [DASHBOARD]: save(ORIGINAL) } });
    const { pull } = await world.checkedPull(
      { files: { [DASHBOARD]: save(CHANGED) }, fork: 'guest', user: 'guest' },
      repository,
    );
    const { reply } = await world.say(pull, '/fix-ids', 'guest');
    expect(reply.body).toContain('the branch is in a fork');
    expect(reply.body).toContain(form);
    expect(applied(pull, reply.body)).toEqual(save(ORIGINAL));
    expect(world.github.callsTo(/POST .*\/git\//)).toEqual([]);
  });

  it.each([
    ['is protected', (pull: PullRequest) => pull.repository.protectedBranches.add(pull.head)],
    ['is closed', (pull: PullRequest) => pull.close()],
    ['is closed', (pull: PullRequest) => pull.merge()],
  ])('the reply says that it %s, and gives the patch', async (cause, obstruct) => {
    const { pull, repository, check } = await world.checkedPull({ files: changedId });
    obstruct(pull);
    const { reply } = await world.say(pull, '/fix-ids');
    expect(reply.body).toContain(cause);
    expect(applied(pull, reply.body).toString()).toBe(ORIGINAL);
    expect(repository.head(pull.head).sha).toBe(check.headSha);
  });

  it('a patch that no comment can hold gives way to a local command that works', async () => {
    const pad = (text: string) => JSON.stringify(JSON.parse(text)).replace('A busy hour', 'Büsy. '.repeat(4200));
    const repository = world.library({ files: { [DASHBOARD]: pad(ORIGINAL) } });
    const { pull } = await world.checkedPull({ files: { [DASHBOARD]: pad(CHANGED) }, fork: 'guest' }, repository);
    const { reply } = await world.say(pull, '/fix-ids');
    expect(reply.body).toContain('The patch is too large for a comment.');
    const cwd = cloneOf(pull);
    execFileSync(process.execPath, [HOLDFAST, ...(/^holdfast (.*)/m.exec(reply.body)?.[1]?.split(' ') ?? [])], { cwd });
    expect(readFileSync(join(cwd, DASHBOARD), 'utf8')).toBe(pad(ORIGINAL));
  });

  it('a failure that lasts is told, once', async () => {
    const { pull } = await world.checkedPull({ files: changedId });
    world.github.faults.fail(/POST .*\/git\/trees/, { status: 500 }, Number.POSITIVE_INFINITY);
    await world.say(pull, '/fix-ids');
    expect(world.replies(pull)).toEqual([expect.stringContaining('Holdfast could not finish this.')]);
  });
});

it('help, a near miss, an unknown rule, too many commands and recheck are each answered', async () => {
  const { pull, check: first } = await world.checkedPull({ files: { 'notes.txt': 'Mine' } });
  const replyTo = async (body: string) => (await world.say(pull, body)).reply.body;
  expect(await replyTo('/holdfast help')).toContain('| `/holdfast recheck` |');
  expect(await replyTo('/fixids `@all` <img>')).toMatch(
    /the command `` \/fixids `@all` <img> ``\..*\| `\/fix-ids` \|/s,
  );
  expect(await replyTo('/holdfast fix classification/remove')).toMatch(/no rule.*classification\/removed/);
  expect(await replyTo('/holdfast fix <b>@all')).toContain('There is no rule `<b>@all.`');
  expect(await replyTo('/fix-ids\n'.repeat(21))).toContain('20 commands at most');
  expect(await replyTo('/fix-ids')).toContain('There is nothing to fix. No commit was made.');
  expect(first.suite.runs).toHaveLength(1);
  await world.say(pull, '/holdfast recheck', 'stranger');
  expect(first.suite.runs.map(({ conclusion }) => conclusion)).toEqual(['success', 'success']);
  expect(pull.headSha).toBe(first.headSha);
});
