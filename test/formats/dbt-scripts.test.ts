import { expect, test } from 'vitest';
import { readModelScript, readSnapshotScripts } from '../../src/formats/dbt/script.js';
import { outputOf } from '../../src/formats/dbt/select-list.js';
import { Source } from '../../src/syntax/source.js';

const source = (text) => new Source('m.sql', Buffer.from(text));
const configOf = (text) =>
  Object.fromEntries(
    readModelScript(source(text))[0]
      .config()
      .map(({ name, value }) => [name, value]),
  );
const UNKNOWN = '{{ unknown }}';

test.each([
  ['select a, t.b, f(c, d) as e, g h from t where z', 'a b e h'],
  ['select distinct "Mixed Case", x::int as y -- , z\nfrom t', 'mixed case y'],
  ["with r as (select * from {{ ref('r') }}), f as (select a, b from r) select * from f", 'a b'],
  ['with l as (select a from t), r as (select b from t) select r.*, c from l join r on a = b', 'b c'],
  ['with f(x, y) as (select 1, 2) select * except (y) from f', 'x'],
  ['select * from (select a from t) s', 'a'],
  ['select a, b is distinct from c as d from t union all select e, f from u', 'a d'],
  ['{{ config(a="select q from r") }} select a {% if x %}, b{% endif %} from t', 'a b'],
  ["{% set q %} select z from y {% endset %} select {{ key(['a']) }} as k from t", 'k'],
  ['select a, * from t', 'a ...'],
  ['select a, {{ audit_columns() }} from t', 'a ...'],
  ['select {{ p }}_total from t', '_total ...'],
  ['{{ whole_model() }}', '...'],
  ['select (a from t', '...'],
])('%s gives %s', (sql, expected) => {
  const { names, isOpen } = outputOf(sql);
  expect([...names, ...(isOpen ? ['...'] : [])].join(' ')).toBe(expected);
});

test.each([
  ["{{ config(a='x)', b=[1, 'y'], c={'d': True}, e=none,) }}", { a: 'x)', b: [1, 'y'], c: { d: true }, e: null }],
  ["{{- config(a='x' if y == 1 else 'z', b=f(1, 2), c=false) -}}", { a: UNKNOWN, b: UNKNOWN, c: false }],
  ['{{ config({"enabled": false}) }}', { enabled: false }],
  ['{% if prod %}{{ config(a=1) }}{% endif %}{{ config(b=2) }}', { a: UNKNOWN, b: 2 }],
  ['{% raw %}{{ config(a=1) }}{% endraw %} {{ config.get("b") }}', {}],
])('the config of %s', (sql, expected) => {
  expect(configOf(sql)).toEqual(expected);
});

test('targets, with projects and versions', () => {
  const [{ targets }] = readModelScript(
    source(`{{ ref("a") }} {{ ref('p', 'b', v=2) }} {{ source('s','t') }} {# {{ ref('c') }} #} {{ ref(x) }}`),
  );
  expect(
    targets.map(({ call, within, name, version }) => [call, within, name, version].filter(Boolean).join(' ')),
  ).toEqual(['ref a', 'ref p b 2', 'source s t']);
});

test('a snapshot is named by its block', () => {
  const scripts = readSnapshotScripts(
    source('{% snapshot a %}select 1{% endsnapshot %}{% snapshot b %}select 2{% endsnapshot %}'),
  );
  expect(scripts.map(({ name }) => name)).toEqual(['a', 'b']);
});
