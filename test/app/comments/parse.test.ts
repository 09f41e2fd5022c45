import { describe, expect, it } from 'vitest';
import { commandsIn } from '../../../src/app/commands/parse.js';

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
