import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTmdl } from '../../src/syntax/tmdl.js';
import { qualifiedNameIn } from '../../src/syntax/tmdl-names.js';
import { Unreadable } from '../../src/syntax/unreadable.js';
import { seededRuns } from '../support/seeded-runs.js';

const outline = (nodes, depth = 0) =>
  nodes.flatMap(({ keyword, name, value, children }) => [
    `${'.'.repeat(depth)}${[keyword, name, value].filter((part) => part !== undefined).join('|')}`,
    ...outline(children, depth + 1),
  ]);

const TABLE = `/// Who borrows.
table 'Reader''s desk'
	LineageTag: "t ""1"""

	measure 'A = B' =
			VAR x = 1
			/*
			lineageTag: not a property
			*/

			RETURN x
		lineageTag: m1

	measure Empty =
		lineageTag: m2

	measure Fenced = \`\`\`
column NotOne
			\`\`\`
		isHidden

	partition P = m
		source =
			let
				table = 1
			in table
		mode: import
`;

test.each([
  ['tabs', TABLE],
  ['four spaces', TABLE.replaceAll('\t', '    ')],
  ['two spaces', TABLE.replaceAll('\t', '  ')],
  ['CRLF', TABLE.replaceAll('\n', '\r\n')],
])('reads objects and keeps expressions apart, with %s', (_, text) => {
  const nodes = parseTmdl(text);
  expect(nodes[0].description).toBe('Who borrows.');
  expect(outline(nodes)).toEqual([
    "table|Reader's desk",
    '.lineagetag|t "1"',
    '.measure|A = B|VAR x = 1\n/*\nlineageTag: not a property\n*/\nRETURN x',
    '..lineagetag|m1',
    '.measure|Empty|',
    '..lineagetag|m2',
    '.measure|Fenced|column NotOne',
    '..ishidden',
    '.partition|P|m',
    '..source|let\ntable = 1\nin table',
    '..mode|import',
  ]);
});

test("a property's span is its value, inside any quotes", () => {
  const text = 'table T\r\n\ta:  one  \r\n\tb: "two"';
  expect(parseTmdl(text)[0].children.map(({ span }) => text.slice(...span))).toEqual(['one', 'two']);
});

test.each([
  ["'Loan desk'.'Due. Date'", ['Loan desk', 'Due. Date']],
  ['Loans.Id', ['Loans', 'Id']],
  ['Loans', undefined],
  ["'Loans.Id", undefined],
])('splits %s', (value, names) => {
  expect(qualifiedNameIn(value)).toEqual(names);
});

test.each([
  ['table T\n\tmeasure M = ```\n\t\t1\n', 'never closed'],
  ['table T\n\tmeasure M = ```\n\t\t1\n\tmeasure N = ```\n\t\t2\n\t\t```', 'never closed'],
  ["table 'T\n", 'closing quote'],
  [Array.from({ length: 200 }, (_, depth) => `${'\t'.repeat(depth)}a`).join('\n'), 'nests deeper'],
])('refuses what would be misread: %#', (text, reason) => {
  expect(() => parseTmdl(text)).toThrow(reason);
});

test('any text is either read, with spans inside it, or refused with a reason', () => {
  const token = fc.constantFrom('\n', '\r\n', '\t', ' ', "'", '"', '=', ':', '```', '///', 'ref ', 'table', 'x', 'é');
  const spans = (nodes) => nodes.flatMap((node) => [node.span, ...spans(node.children)]);
  fc.assert(
    fc.property(fc.string({ unit: token, maxLength: 60, size: 'max' }), (text) => {
      try {
        return spans(parseTmdl(text)).every(([start, end]) => start >= 0 && start <= end && end <= text.length);
      } catch (error) {
        return error instanceof Unreadable;
      }
    }),
    seededRuns(7, 2000),
  );
});
