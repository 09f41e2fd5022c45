import { describe, expect, it } from 'vitest';
import { CONTRACT, droppedColumn, libraryFiles } from '../../examples/demo/library.js';
import { sharedWorld } from '../support/app-world.js';

const world = sharedWorld();
const UPDATE = 'PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}';
const CHANGES = { failure: droppedColumn(), success: { [CONTRACT]: `${libraryFiles()[CONTRACT]}# A note\n` } };

describe("an old head's job", () => {
  it.each([
    ['success', 'failure'],
    ['failure', 'success'],
  ] as const)("that ends last, in %s, leaves the new head's %s alone", async (older, newer) => {
    const { github } = world;
    const pull = world.library().openPull({ files: CHANGES[older] });
    github.faults.before(UPDATE, () => {
      pull.push(CHANGES[newer]);
      return github.waitForCheck(pull);
    });
    const oldHead = pull.headSha;
    await world.idle();
    const runs = () => pull.repository.checkRuns.map(({ headSha, conclusion }) => [headSha, conclusion]);
    const expected = [
      [oldHead, older],
      [pull.headSha, newer],
    ];
    expect(runs()).toEqual(expected);

    github.calls.length = 0;
    const opened = github.webhooks.deliveries.filter(({ action }) => action === 'opened').slice(-1);
    expect(await Promise.all(opened.map((each) => github.webhooks.send(each)))).toMatchObject([{ status: 'OK' }]);
    await world.idle();
    expect(runs()).toEqual(expected);
    expect(github.calls.filter(({ route }) => /^(POST|PATCH) \/repos/.test(route))).toEqual([]);
  });
});
