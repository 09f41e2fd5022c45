import { expect, test } from 'vitest';
import { check } from '../../src/engine/check.js';
import { fix } from '../../src/fix/fix.js';
import { memorySnapshot } from '../../src/snapshot/memory.js';
import { brief, checkChange, edited, TODAY } from './run.js';

/**
 * Turns a case's changes into files. Each is the new text, null to delete the file, or a list of [from, to] replacements.
 */
export function applyChanges(files, changes = {}) {
  return Object.fromEntries(
    Object.entries(changes).map(([path, change]) => [
      path,
      Array.isArray(change) ? edited(files[path], ...change) : change,
    ]),
  );
}

function withChanges(files, changes = {}) {
  return Object.fromEntries(
    Object.entries({ ...files, ...applyChanges(files, changes) }).filter(([, text]) => text !== null),
  );
}

const asWindowsSaves = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([path, text]) => [
      path,
      typeof text === 'string' ? Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le') : text,
    ]),
  );

const placed = ({ findings }) =>
  findings.map(({ rule, level, path, line, column }) => ({ rule, level, path, line, column }));

/**
 * Runs cases of `{ name, base?, head, finds, message?, options? }` over some files, where `base` and `head` are changes.
 * `finds` is every finding, in brief. Every case is also held to what all rules must keep to.
 */
export function testCases(files, cases) {
  test.each(cases)('$name', async ({ base: baseChanges, head: headChanges, finds, message, options = {} }) => {
    const base = withChanges(files, baseChanges);
    const edits = applyChanges(base, headChanges);
    const result = await checkChange(base, edits, options);
    expect(brief(result)).toEqual(finds);
    if (message) expect(result.findings[0].message).toMatch(message);
    for (const { message: text, help } of result.findings)
      expect(`${text} ${help}`).not.toMatch(/undefined|\[object|NaN/);

    expect((await checkChange(base, edits, { ...options, exhaustive: true })).findings, 'narrowing').toEqual(
      result.findings,
    );
    expect(placed(await checkChange(asWindowsSaves(base), asWindowsSaves(edits), options)), 'UTF-16 and CRLF').toEqual(
      placed(result),
    );
    await expectFixesToWork(base, edits, result, options);
  });
}

async function expectFixesToWork(files, edits, { findings }, options) {
  const fixable = findings.filter((finding) => finding.fixable && !finding.waived);
  if (fixable.length === 0) return;
  const base = memorySnapshot(files);
  const tip = options.tip && memorySnapshot(options.tip, base);
  const request = {
    base,
    tip,
    head: memorySnapshot(edits, base),
    policy: { today: TODAY, ...options.policy },
    rules: fixable.map(({ rule }) => rule),
  };
  const outcome = await fix(request);
  const head = memorySnapshot(
    Object.fromEntries(outcome.files.map(({ path, after }) => [path, Buffer.from(after)])),
    request.head,
  );
  const left = (await check({ ...request, head })).findings
    .filter(({ level }) => level !== 'notice')
    .map(({ fingerprint }) => fingerprint);
  expect(
    fixable.filter(({ fingerprint }) => left.includes(fingerprint)).map(({ rule }) => [rule, outcome.left]),
    'fixes clear their findings',
  ).toEqual([]);
  expect((await fix({ ...request, head })).files, 'a second fix changes nothing').toEqual([]);
}
