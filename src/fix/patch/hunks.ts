import { diffArrays, type StructuredPatchHunk } from 'diff';

const CONTEXT = 3;
/** The shortest diff costs the square of its length. */
const MOST_EDITS = 1000;

/** A line's index before and after. */
type Match = readonly [number, number];

export function hunksBetween(before: string, after: string): StructuredPatchHunk[] {
  const [old, now] = [linesOf(before), linesOf(after)];
  const hunks: StructuredPatchHunk[] = [];
  let [from, to] = [0, 0];
  let shown = 0;
  const show = (sign: string, lines: readonly string[]): void => {
    const hunk = hunks.at(-1) as StructuredPatchHunk;
    if (sign !== '+') [hunk.oldLines, shown] = [hunk.oldLines + lines.length, shown + lines.length];
    if (sign !== '-') hunk.newLines += lines.length;
    for (const line of lines)
      hunk.lines.push(line.endsWith('\n') ? sign + line.slice(0, -1) : `${sign}${line}\n\\ No newline at end of file`);
  };
  for (const [was, is] of [...commonLines(old, now), [old.length, now.length] as const]) {
    if (was > from || is > to) {
      if (hunks.length === 0 || from - shown > 2 * CONTEXT) {
        if (hunks.length > 0) show(' ', old.slice(shown, shown + CONTEXT));
        shown = Math.max(from - CONTEXT, 0);
        hunks.push({ oldStart: shown + 1, newStart: shown + to - from + 1, oldLines: 0, newLines: 0, lines: [] });
      }
      show(' ', old.slice(shown, from));
      show('-', old.slice(from, was));
      show('+', now.slice(to, is));
    }
    [from, to] = [was + 1, is + 1];
  }
  if (hunks.length > 0) show(' ', old.slice(shown, shown + CONTEXT));
  return hunks;
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** A line that only one side has cannot match. Setting those aside leaves next to nothing to search when ids change. */
function commonLines(old: readonly string[], now: readonly string[]): Match[] {
  const alsoIn = (lines: readonly string[], other: ReadonlySet<string>): number[] =>
    [...lines.keys()].filter((index) => other.has(lines[index] as string));
  const [left, right] = [alsoIn(old, new Set(now)), alsoIn(now, new Set(old))];
  const comparator = (was: number, is: number): boolean => old[was] === now[is];
  const parts = diffArrays(left, right, { comparator, maxEditLength: MOST_EDITS });
  const dropped = new Set(parts?.flatMap(({ removed, value }) => (removed ? value : [])));
  const added = new Set(parts?.flatMap((part) => (part.added ? part.value : [])));
  // With no diff to go by, each line takes the next one like it. That is as short where lines are only added.
  const kept = left.filter((index) => !dropped.has(index));
  const matches: Match[] = [];
  for (const is of right) {
    const was = kept[matches.length];
    if (was !== undefined && !added.has(is) && comparator(was, is)) matches.push([was, is]);
  }
  return matches;
}
