import { execFileSync } from 'node:child_process';
import nock from 'nock';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runGit } from '../../src/app/git/command.js';
import { Mirror } from '../../src/app/git/mirror.js';
import { requestPack } from '../../src/app/git/pack-request.js';
import { startGitHub } from '../stand-in/index.js';
import { scratchFolder } from '../support/scratch.js';
import { fakeGit } from './fake-git.js';

const HOST = 'https://github.test';
const packet = (data: string) => `${(data.length + 4).toString(16).padStart(4, '0')}${data}`;
const HEADER = packet('packfile\n');

function answered(body: string, status = 200) {
  nock(HOST).post('/data.git/git-upload-pack').reply(status, Buffer.from(body, 'latin1'));
  return requestPack({ url: `${HOST}/data.git`, token: 't' }, ['a'.repeat(40)], []).then(String);
}

describe('a reply to a pack request', () => {
  it.each([
    [
      'progress and a keep-alive',
      `${HEADER}${packet('\x01PA')}${packet('\x02Counting')}0005\x01${packet('\x01CK')}0000`,
    ],
    ['a header with no line feed', `${packet('packfile')}${packet('\x01PACK')}0000`],
    ['a response-end packet', `${HEADER}${packet('\x01PACK')}00000002`],
  ])('may hold %s', async (_, body) => {
    expect(await answered(body)).toBe('PACK');
  });

  it.each([
    ['is empty', '', /no whole pack/],
    ['is a page', '<html>Sign in</html>', /Sign in/],
    ['is an error', packet('ERR upload-pack: not our ref'), /not our ref/],
    ['is in version 0', `${packet('NAK\n')}${packet('\x01PACK')}0000`, /NAK/],
    ['has another section', `${packet('shallow-info\n')}0001${HEADER}${packet('\x01PACK')}0000`, /shallow-info/],
    ['ends in the error band', `${HEADER}${packet('\x01PA')}${packet('\x03out of memory')}0000`, /out of memory/],
    ['has no flush', `${HEADER}${packet('\x01PACK')}`, /no whole pack/],
    ['breaks off in a packet', `${HEADER}0100\x01PACK0000`, /no whole pack/],
    ['is too large', 'x'.repeat(17 * 2 ** 20), /too large/],
  ])('is refused if it %s', async (_, body, cause) => {
    await expect(answered(body)).rejects.toThrow(cause);
  });
});

it.each([
  ['an error', 502, ''],
  ['a corrupt pack', 200, `${HEADER}${packet('\x01PACK, or so it says')}0000`],
  ['a pack without the commit', 200, undefined],
])('git fetch takes over after %s', async (_, status, body) => {
  const github = await startGitHub();
  onTestFinished(() => github.close());
  const organisation = github.createOrganisation('town');
  const origin = organisation.createRepository('data', { files: { 'a.txt': 'start' } });
  const remote = { url: `${github.url}/town/data.git`, token: github.issueToken(organisation) };
  const mirror = new Mirror(scratchFolder());
  const tip = origin.head().sha;
  await mirror.fetch(remote, { head: tip, branch: 'main', tip });

  const emptyPack = execFileSync('git', ['pack-objects', '--stdout'], { cwd: origin.git.dir, input: '' });
  const reply = body ?? `${HEADER}${packet(`\x01${emptyPack.toString('latin1')}`)}0000`;
  const asked = vi.spyOn(globalThis, 'fetch').mockResolvedValue(new Response(Buffer.from(reply, 'latin1'), { status }));
  onTestFinished(() => asked.mockRestore());
  const head = origin.commit('change', { 'a.txt': 'changed' });
  await mirror.fetch(remote, { head, branch: 'main', tip });
  expect(asked).toHaveBeenCalledOnce();
  expect(await runGit(mirror.directory, ['ls-tree', head])).toContain(origin.entry('a.txt', head)?.sha);
});

it('does not take a git that a signal ended for one that succeeded', async () => {
  const bin = fakeGit('echo half\nkill -TERM $$');
  await expect(runGit(bin, ['rev-parse', 'HEAD'])).rejects.toThrow('A signal stopped git');
});
