import type { Report, Rule } from '../rules/rule.js';
import { hashOf } from './hash.js';

/** A report, and the rule that made it. */
export interface Raised {
  readonly rule: Rule;
  readonly report: Report;
  /** `estate` reports involve the files of their related places too. */
  readonly hook: 'asset' | 'estate' | 'change' | 'removal' | 'review';
  /** The file that its asset was in before the change, if it was anywhere. */
  readonly origin?: string;
}

export function fingerprintOf(...parts: unknown[]): string {
  return hashOf(parts).slice(0, 10);
}

export function raise<T>(
  rules: readonly Rule[],
  hook: Raised['hook'],
  things: readonly T[],
  run: (rule: Rule, thing: T) => Iterable<Report> | undefined,
): Raised[] {
  const raised: Raised[] = [];
  for (const rule of rules.filter((candidate) => candidate[hook])) {
    for (const thing of things) {
      const reports = run(rule, thing);
      if (reports) for (const report of reports) raised.push({ rule, report, hook });
    }
  }
  return raised;
}
