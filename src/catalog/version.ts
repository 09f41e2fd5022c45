import SemVer from 'semver/classes/semver.js';
import parse from 'semver/functions/parse.js';

/** Also takes `2`, `2.1` and `v2.1.0`. */
export function parseVersion(text: string | undefined): SemVer | undefined {
  const match = /^v?(\d{1,15})(?:\.(\d{1,15}))?(?:\.(\d{1,15}))?([-+].+)?$/i.exec(text?.trim() ?? '');
  if (!match) return undefined;
  const [, major, minor = 0, patch = 0, suffix = ''] = match;
  return parse(`${Number(major)}.${Number(minor)}.${Number(patch)}${suffix}`, { loose: true }) ?? undefined;
}

/** The first version that may break its readers. Under 1.0.0 that is the next minor. */
export function nextBreaking({ major, minor }: SemVer): SemVer {
  return new SemVer(major === 0 ? `0.${minor + 1}.0` : `${major + 1}.0.0`);
}
