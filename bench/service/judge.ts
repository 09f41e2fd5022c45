import { type Head, runsOf } from './traffic.js';

/** What is wrong with a head's checks. One that was replaced may have none, or a cancelled one, but no wrong one. */
export function faultsOf(head: Head): string[] {
  const { pull, sha, annotations } = head;
  const isCurrent = pull.headSha === sha;
  const name = `${pull.repository.fullName}#${pull.number} at ${sha.slice(0, 8)} (${isCurrent ? 'current' : 'replaced'})`;
  const [run, ...others] = runsOf(head);
  if (!run) return isCurrent ? [`${name} has no check`] : [];
  if (others.length > 0) return [`${name} has ${others.length + 1} check runs`];
  if (run.status !== 'completed') return [`${name} has an unfinished check`];

  const posted = run.annotations
    .map(({ title, path, start_line, annotation_level: level }) => {
      return `${title} ${path}:${start_line}${level === 'failure' ? '' : ` as ${level}`}`;
    })
    .sort();
  if (new Set(posted).size < posted.length) return [`${name} has a doubled annotation`];
  if (!isCurrent && run.conclusion === 'cancelled' && posted.every((each) => annotations.includes(each))) return [];
  const expected = `${annotations.length > 0 ? 'failure' : 'success'} [${annotations}]`;
  const found = `${run.conclusion} [${posted}]`;
  return found === expected ? [] : [`${name} should say ${expected}, and says ${found}: ${run.title}`];
}
