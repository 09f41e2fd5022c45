import { expect, test } from 'vitest';
import { parseType } from '../../src/catalog/data-type.js';
import { contradicts, typeChange } from '../../src/catalog/type-change.js';

test.each([
  ['integer', 'INT64', 'same'],
  ['int64', 'smallint', 'same'],
  ['character varying(9)', 'VARCHAR( 9 )', 'same'],
  ['numeric(9, 2)', 'number(9,2)', 'same'],
  ['float', 'double precision', 'same'],
  ['timestamp(3) with time zone', 'timestamptz', 'same'],
  ['text[]', 'array<string>', 'same'],
  ['array', 'array<int>', 'same'],
  ['struct<a:int, b:string>', 'STRUCT<b STRING, a INT64 NOT NULL>', 'same'],
  ['row(a bigint)', 'struct<a: long>', 'same'],
  ['int', 'bigint', 'widened'],
  ['int', 'decimal(12,2)', 'widened'],
  ['varchar(9)', 'varchar(max)', 'widened'],
  ['char(2)', 'text', 'widened'],
  ['struct<a int>', 'struct<a int, b int>', 'widened'],
  ['bigint', 'int', 'narrowed'],
  ['text', 'varchar(100)', 'narrowed'],
  ['decimal(9,2)', 'decimal(12,0)', 'narrowed'],
  ['array<struct<a numeric(9,2), b date>>', 'array<struct<a numeric(9,2)>>', 'narrowed'],
  ['map<string, bigint>', 'map<string, int>', 'narrowed'],
  ['bigint', 'double', 'changed'],
  ['date', 'timestamp', 'changed'],
  ['timestamp', 'timestamptz', 'changed'],
  ['geometry(point, 4326)', 'geometry(polygon, 4326)', 'changed'],
])('%s to %s is %s', (before, after, expected) => {
  expect(typeChange(parseType(before, 'sql'), parseType(after, 'sql'))).toBe(expected);
});

test.each(['decimal(18', 'array<int', 'int)', ''])('"%s" is malformed', (text) => {
  expect(parseType(text, 'sql')).toBeUndefined();
});

test.each([
  ['bigint', 'integer', false],
  ['number(38,0)', 'integer', false],
  ['date', 'dateTime', false],
  ['varchar(9)', 'enum', false],
  ['string', 'geoshape', false],
  ['timestamp', 'date', true],
  ['double', 'integer', true],
  ['varchar(90)', 'varchar(9)', true],
  ['array<string>', 'array<int>', true],
])('whether %s contradicts a promise of %s: %s', (produced, promised, expected) => {
  expect(contradicts(parseType(produced, 'sql'), parseType(promised, 'logical'))).toBe(expected);
});
