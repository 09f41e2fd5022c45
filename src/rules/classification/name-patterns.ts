import { createRequire } from 'node:module';
import type { RE2JS } from 're2js';

const LONGEST_NAME = 256;
/** A repeated group, or many repeats in a row, can make a backtracking engine run for ever. */
const RISKY = /\)[*+{]|([*+][^*+]*){4}/;

/** Purview's patterns open with `(?i)`, which Node 20 rejects. One that cannot be run safely matches nothing. */
export function compilePattern(written: string): (name: string) => boolean {
  const ignoresCase = written.includes('(?i)');
  const pattern = written.replaceAll('(?i)', '');
  try {
    const matches = RISKY.test(pattern)
      ? linear(ignoresCase ? `(?i)${pattern}` : pattern)
      : native(new RegExp(pattern, ignoresCase ? 'i' : ''));
    return (name) => name.length <= LONGEST_NAME && matches(name);
  } catch {
    return () => false;
  }
}

function native(pattern: RegExp): (name: string) => boolean {
  return (name) => pattern.test(name);
}

/** RE2 is far slower on ordinary patterns and takes time to load, so it is kept for those that need it. */
function linear(pattern: string): (name: string) => boolean {
  const compiled = (createRequire(import.meta.url)('re2js').RE2JS as typeof RE2JS).compile(pattern);
  return (name) => compiled.matcher(name).find();
}
