import type { Check, Purpose } from '../../catalog/check.js';

/** By a check's kind. The first that matches counts, and any other kind is a rule of the business. */
const PURPOSES: readonly [Purpose, RegExp][] = [
  ['freshness', /fresh|recen(cy|t)|timel/],
  ['volume', /row_?count|volume|at_least_one/],
  ['completeness', /not_?null|non_null|not_be_null|null_?values|missing_?values|not_empty/],
  ['uniqueness', /^unique$|duplicate|to_be_unique/],
  ['schema', /schema|column_to_exist|table_column|of_type|in_type_list/],
  ['validity', /^(values|forbidden values|range|relationship)$|regex|pattern|format|_set$|_lengths_|parseable|invalid/],
];
const TIME_COLUMN = /(^|_)(at|ts|time|timestamp|date|datetime)$/i;

export function purposeOf({ kind, columns }: Pick<Check, 'kind' | 'columns'>): Purpose {
  // Great Expectations has no freshness check but the greatest value of a time column.
  if (kind === 'expect_column_max_to_be_between' && columns.some((name) => TIME_COLUMN.test(name))) return 'freshness';
  return PURPOSES.find(([, pattern]) => pattern.test(kind))?.[0] ?? 'business';
}
