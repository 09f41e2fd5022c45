import type { Asset } from '../../catalog/asset.js';
import { stemOf } from '../../snapshot/paths.js';
import type { Node } from '../../syntax/node.js';
import type { Source } from '../../syntax/source.js';
import { eachFile, type Format } from '../format.js';
import { isJson } from '../headers.js';
import { schemaProblems } from '../problems.js';
import { suiteAsset } from './suite.js';

const MENTION = /"expectation_suite_name"|"great_expectations_version"|"(expectation_)?type"\s*:\s*"expect_/;

/** Great Expectations suites, as 0.x and 1.x save them. */
export const expectationSuite: Format = {
  id: 'expectation-suite',
  kinds: [],
  reach: 'file',
  boundAs: 'suite',
  mayHold: (path) => isJson(path) && !/(^|\/)uncommitted\//.test(path),
  recognises: (source) => source.memo(isSuite),
  read: eachFile(readSuite),
};

function isSuite(source: Source): boolean {
  const { text } = source;
  if (!text.includes('"expectations"') || !MENTION.test(text)) return false;
  // Python reads NaN and Infinity, so a file that has them is not broken.
  if (source.fault) return !/"success"|[:,[]\s*(\{\{|NaN\b|-?Infinity\b)/.test(text);
  const { root } = source;
  if (!root.get('expectations').isList || root.has('success')) return false;
  const items = root.get('expectations').items();
  return (
    root.has('expectation_suite_name') ||
    (root.has('name') && root.get('meta').has('great_expectations_version')) ||
    items.some((item) => item.has('kwargs') && typeOf(item)?.startsWith('expect_'))
  );
}

function typeOf(expectation: Node): string | undefined {
  return expectation.either('expectation_type', 'type').text();
}

function readSuite({ root, path }: Source): Asset[] {
  const name = root.either('expectation_suite_name', 'name');
  const expectations = root
    .get('expectations')
    .items()
    .flatMap((at) => {
      const type = typeOf(at);
      return type ? { type, at, args: at.get('kwargs') } : [];
    });
  const problems = schemaProblems('expectation-suite', root, ['expectations', 'kwargs', 'type']);
  return [suiteAsset(name.text() ?? stemOf(path), name, expectations, problems)];
}
