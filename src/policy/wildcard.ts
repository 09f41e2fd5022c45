import picomatch from 'picomatch';

/** For rule ids, subjects and repository names, where `*` is any text and nothing else is special. */
export function matchesWildcard(pattern: string, text: string): boolean {
  const [first = '', ...parts] = pattern.toLowerCase().split('*');
  const folded = text.toLowerCase();
  const last = parts.pop();
  if (last === undefined) return folded === first;
  if (!folded.startsWith(first)) return false;
  let at = first.length;
  for (const part of parts) {
    const found = folded.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return folded.length - last.length >= at && folded.endsWith(last);
}

/** Globs from the repository's root. A folder covers what is in it, and a later `!pattern` takes paths out again. */
export function pathMatcher(globs: readonly string[]): (path: string) => boolean {
  const matchers = globs.map((glob) => {
    const pattern = glob.replace(/^!?(\.?\/)?/, '').replace(/\/$/, '') || '**';
    return {
      includes: !glob.startsWith('!'),
      matches: picomatch([pattern, `${pattern}/**`], { dot: true, nonegate: true }),
    };
  });
  return (path) => matchers.findLast(({ matches }) => matches(path))?.includes ?? false;
}
