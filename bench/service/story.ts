import type { Site } from './site.js';
import { type Head, runsOf } from './traffic.js';

/** The calls and log lines that concern a head, in order of time. */
export function storyOf(head: Head, { github, apps }: Site): string[] {
  const marks = [head.sha, ...runsOf(head).map(({ id }) => `/check-runs/${id}`)];
  const concerns = (value: unknown): boolean => marks.some((mark) => JSON.stringify(value).includes(mark));
  const calls = github.calls
    .filter(concerns)
    .map(({ at, route, status, fault }) => `${new Date(at).toISOString()} ${route}: ${status} ${fault ?? ''}`);
  const lines = apps.flatMap(({ logs }) =>
    logs.filter(concerns).map(({ time, pid, msg, title, err }) => {
      return `${time} process ${pid}: ${msg} ${title ?? (err as Error | undefined)?.message ?? ''}`;
    }),
  );
  return [
    `${head.sha}: ${runsOf(head)
      .map(({ title }) => title)
      .join('; ')}`,
    ...[...calls, ...lines].sort(),
  ];
}
