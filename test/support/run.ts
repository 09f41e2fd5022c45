import { audit } from '../../src/engine/audit.js';
import { check } from '../../src/engine/check.js';
import { memorySnapshot } from '../../src/snapshot/memory.js';

export const TODAY = '2030-06-15';

/** Checks `edits` laid over `base`. A file set to null is deleted. */
export function checkChange(base, edits, { policy = {}, tip = undefined, ...rest } = {}) {
  const before = memorySnapshot(base);
  return check({
    base: before,
    head: memorySnapshot(edits, before),
    tip: tip && memorySnapshot(tip, before),
    policy: { today: TODAY, ...policy },
    ...rest,
  });
}

export function auditFiles(files, policy = {}) {
  return audit({ snapshot: memorySnapshot(files), policy: { today: TODAY, ...policy } });
}

/** Each finding as `level rule: the annotated line`, which reads better in a test than a line number. */
export function brief({ findings }) {
  return findings.map(
    ({ level, rule, waived, excerpt, path }) => `${waived ? 'waived' : level} ${rule}: ${excerpt?.text.trim() ?? path}`,
  );
}

/** The findings of a change, in brief. */
export async function findingsOf(base, edits, options = {}) {
  return brief(await checkChange(base, edits, options));
}

/** Replaces text, and fails if it is not there, so that no test passes by editing nothing. */
export function edited(text, ...replacements) {
  return replacements.reduce((result, [from, to]) => {
    const next = from instanceof RegExp ? result.replace(from, to) : result.replace(from, () => to);
    if (next === result) throw new Error(`No ${from} to replace`);
    return next;
  }, text);
}

export function policyText(text) {
  return { origin: 'org/.github/holdfast.yml', bytes: Buffer.from(text) };
}
