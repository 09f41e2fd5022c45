import { describe, expect, it } from 'vitest';
import { commandsIn } from '../../../src/app/commands/parse.js';
import { Seal } from '../../../src/app/conversation/seal.js';
import { codeBlock, shortTable } from '../../../src/report/markdown/inline.js';

const FIX = { name: 'fix', rules: [] };

describe('a command', () => {
  it.each([
    '/fix-ids',
    '\ufeff/Fix-IDs please',
    'Thanks.\r\n/fix-ids\r\n',
    '> You said so\n\n/fix-ids',
    '```\ncode\n```\n/fix-ids',
    'A stray ` here\n\n/fix-ids\n\nand ` there',
    'Use `<pre>` for that\n/fix-ids',
    '```a``` is a span\n/fix-ids',
  ])('counts in %j', (body) => expect(commandsIn(body)).toEqual([FIX]));

  it.each([
    'Try /fix-ids',
    '`/fix-ids`',
    '    /fix-ids',
    '> /fix-ids',
    '> You said\n/fix-ids',
    '```\n/fix-ids\n```',
    '~~~sh\n```\n/fix-ids',
    '````\n```\n/fix-ids\n````',
    '```\n    ```\n/fix-ids\n```',
    'Type `\n/fix-ids\n` there',
    '<!--\n\n/fix-ids\n-->',
    '<blockquote>\n\n/fix-ids\n\n</blockquote>',
    '<PRE>\n/fix-ids',
    '/deploy now',
    '/usr/bin/holdfast',
  ])('does not count in %j', (body) => expect(commandsIn(body)).toEqual([]));

  it.each([
    '/fixids',
    '/fix-id',
    '/fix ids',
    '/holdfats help',
    '/holdfast fix',
    '/holdfast waive',
    '/holdfast wave x y',
  ])('is a near miss in %j', (line) => expect(commandsIn(line)).toEqual([{ name: 'unknown', line }]));

  it('takes its arguments as they are copied from a summary', () => {
    expect(commandsIn('/holdfast fix `a/b` and c/*\n/holdfast waive `9F2C41D07A`  No  Reader\n/holdfast')).toEqual([
      { name: 'fix', rules: ['a/b', 'c/*'] },
      { name: 'waive', target: '9f2c41d07a', reason: 'No Reader' },
      { name: 'help' },
    ]);
  });
});

describe('a sealed note', () => {
  const seal = new Seal('key', 1, 2);
  const body = seal.close({ to: '7' });

  it('opens only with its own key, repository and pull request', () => {
    const seals = [seal, new Seal('other', 1, 2), new Seal('key', 2, 2), new Seal('key', 1, 3)];
    expect(seals.map((each) => each.open(body))).toEqual([{ to: '7' }, undefined, undefined, undefined]);
  });

  it('does not open once it is changed or quoted', () => {
    expect(seal.open(body.replace(btoa('{"to":"7"}'), btoa('{"to":"8"}')))).toBeUndefined();
    expect(seal.open(`> ${body}`)).toBeUndefined();
  });
});

it('a code block outlasts any fence in its text', () => {
  expect(codeBlock('a\n````\nb', 'diff')).toBe('`````diff\na\n````\nb\n`````');
});

it('a short table counts the rows that it has no room for', () => {
  const table = shortTable(['A', 'B'], Array(100).fill('é'.repeat(499)), (item) => [item, '']);
  expect(table.split('\n').slice(9)).toEqual(['| and 93 more |  |']);
});
