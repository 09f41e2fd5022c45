import { describe, expect, it } from 'vitest';
import { readValidations } from '../../src/score/results.js';
import { scoreAll } from '../../src/score/score.js';
import { Source } from '../../src/syntax/source.js';
import { Checkout } from '../support/checkout.js';

const outcome = (type, success, result = {}, column = 'a') => ({
  success,
  result,
  expectation_config: { expectation_type: `expect_${type}`, kwargs: { column } },
});
const filled = (percent) => outcome('column_values_to_not_be_null', percent === 0, { unexpected_percent: percent });
const run = (...results) => ({ success: true, results, meta: { expectation_suite_name: 'tides' } });
const TERMS = { weights: { completeness: 0.3, accuracy: 0.3, timeliness: 0.2, consistency: 0.2 }, minimum: 0.7 };
const scored = (value) => scoreAll(readValidations(new Source('r.json', Buffer.from(JSON.stringify(value)))), TERMS);

describe('the score', () => {
  it('weighs the four dimensions', () => {
    const all = run(
      filled(2),
      outcome('column_pair_values_a_to_be_greater_than_b', false, { unexpected_count: 5, element_count: 100 }),
      outcome('column_max_to_be_between', true, {}, '_ingested_at'),
      outcome('column_values_to_match_regex', true, { unexpected_percent: 3 }),
    );
    // 0.3 × 0.98 + 0.3 × 0.95 + 0.2 × 1 + 0.2 × 0.97
    expect(scored(all).suites).toMatchObject([{ suite: 'tides', score: 0.973, tier: 'excellent', passed: true }]);
  });

  it.each([
    [5, 'excellent'],
    [5.01, 'good'],
    [15, 'good'],
    [30, 'fair'],
    [30.01, 'poor'],
  ])('leaves out what is unmeasured: %s%% missing is %s', (percent, tier) => {
    expect(scored(run(filled(percent))).suites).toMatchObject([
      { tier, passed: tier !== 'poor', dimensions: { timeliness: { score: null, checks: 0 } } },
    ]);
  });

  it('gives nothing for a check that raised an error, and fails a run with no checks', () => {
    const raised = { ...filled(0), exception_info: { metric: { raised_exception: true } } };
    expect(scored([run(raised, filled(0)), run()]).suites).toMatchObject([
      { score: 0.5, crashed: 1 },
      { score: null, passed: false },
    ]);
  });

  it('takes the results of single expectations as one run', () => {
    expect(scored([filled(10), filled(20)]).suites).toMatchObject([{ score: 0.85 }]);
  });

  it('reads checkpoints of 0.x and 1.x', () => {
    const described = { success: false, expectation_type: 'expect_column_values_to_not_be_null', kwargs: {} };
    const { suites, passed } = scored([
      { run_results: { id: { validation_result: run(filled(1)) } } },
      { run_results: { id: { ...run(filled(2)), suite_name: 'new' } } },
      { success: false, validation_results: [{ success: false, expectations: [described] }] },
    ]);
    expect([passed, ...suites.map(({ suite, score }) => `${suite} ${score}`)]).toEqual([
      false,
      'tides 0.99',
      'new 0.98',
      'r.json 0',
    ]);
  });
});

describe('holdfast score', () => {
  const holdfast = (files, ...args) => new Checkout(files).holdfast(['score', ...args]);
  const RESULT = JSON.stringify(run(filled(20), outcome('column_values_to_be_unique', true, { observed_value: 7 })));
  const policy = (score) => ({ 'r.json': RESULT, '.github/holdfast.yml': `version: 1\nscore: ${score}\n` });

  it("walks a folder, and reads Python's NaN", () => {
    const { status, stdout } = holdfast({ 'out/a/r.json': RESULT.replace('7', 'NaN'), 'out/other.json': '{}' }, 'out');
    expect(stdout).toContain('tides: 88.00%, good');
    expect(stdout).toMatch(/timeliness +unmeasured/);
    expect(status).toBe(0);
  });

  it("takes the repository's weights and the organisation's minimum", () => {
    const files = { ...policy('{ weights: { consistency: 0 } }'), 'org.yml': 'version: 1\nscore: { minimum: 0.85 }\n' };
    const { status, stdout } = holdfast(files, 'r.json', '--org-policy', 'org.yml', '--format', 'json');
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { minimum: 0.85, passed: false, suites: [{ score: 0.8 }] }]);
  });

  it.each([
    [{}, 'There is no file or folder r.json'],
    [{ 'r.json': '{"results": [' }, 'not valid JSON'],
    [{ 'r.json': '{"expectations": []}' }, 'holds no Great Expectations validation result'],
    [policy('{ minimum: 85 }'), '0.85'],
    [policy('{ weights: { accuracy: -1 } }'), '0 or more'],
  ])('cannot run on %j', (files, text) => {
    expect(holdfast(files, 'r.json')).toMatchObject({ status: 2, stderr: expect.stringContaining(text) });
  });
});
