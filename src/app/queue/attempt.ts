import { once } from 'node:events';
import { endsWithin } from './deadline.js';
import { dueIn, type Entry } from './entry.js';
import type { Settings } from './options.js';
import { FinalError, type Handler, RetryLater } from './queue.js';

/** Runs a job once, and returns what is left to store: nothing if the job is over. Never rejects. */
export async function attempt<T>(
  stored: Entry<T>,
  handler: Handler<T>,
  settings: Settings,
  interruptions: AbortSignal[],
): Promise<Entry<T> | undefined> {
  const { job, failures, kills } = stored;
  if (kills >= 2 * settings.kills) {
    settings.log.error({ job, kills }, 'Dropped a job, since even giving up on it stops the process.');
    return undefined;
  }
  const killed = kills >= settings.kills ? `Holdfast stopped ${kills} times while it worked on this.` : undefined;
  const entry = { ...stored, cause: stored.cause ?? killed };
  try {
    await supervise(settings, interruptions, (signal) => {
      const run = { attempt: failures + kills + 1, signal };
      return entry.cause === undefined ? handler.run(job, run) : handler.giveUp(job, new Error(entry.cause), run);
    });
    return undefined;
  } catch (error) {
    if (error instanceof RetryLater) return { ...entry, dueAt: dueIn(error.delayMs) };
    // Being told to stop is not the job's fault.
    if (interruptions.some((signal) => signal.aborted)) return entry;
    return afterFailure(entry, error, settings);
  }
}

/** Aborts work that is interrupted or takes too long. If it ignores that it is left behind, or its lane would hang. */
async function supervise(
  { timeoutMs, graceMs }: Settings,
  interruptions: AbortSignal[],
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  for (const signal of interruptions) signal.throwIfAborted();
  // Not AbortSignal.any, which in Node 20 leaves a reference in a long-lived signal for each use.
  const stop = new AbortController();
  const interrupt = (): void => stop.abort(interruptions.find((signal) => signal.aborted)?.reason);
  for (const signal of interruptions) signal.addEventListener('abort', interrupt);
  const timer = setTimeout(() => stop.abort(new Error(`It took longer than ${timeoutMs / 1000} seconds.`)), timeoutMs);
  try {
    const aborted = once(stop.signal, 'abort');
    const working = work(stop.signal);
    await Promise.race([working, aborted]);
    if (stop.signal.aborted && !(await endsWithin(working, graceMs))) throw stop.signal.reason;
    await working;
  } catch (error) {
    throw stop.signal.aborted ? stop.signal.reason : error;
  } finally {
    clearTimeout(timer);
    for (const signal of interruptions) signal.removeEventListener('abort', interrupt);
  }
}

function afterFailure<T>(entry: Entry<T>, error: unknown, settings: Settings): Entry<T> | undefined {
  const { job } = entry;
  const failures = entry.failures + 1;
  // Only the message: the rest of an error may hold a request and its token.
  const reason = error instanceof Error ? error.message : String(error);
  const fields = { key: job.key, tenant: job.tenant, failures, reason };
  const givingUp = entry.cause !== undefined;
  if (!(error instanceof FinalError) && failures < (givingUp ? settings.giveUpAttempts : settings.attempts)) {
    // Jitter, so that jobs that failed together do not come back together.
    const delayMs = Math.min(settings.backoffMs * 2 ** entry.failures, settings.maxBackoffMs) * (1 + Math.random() / 4);
    settings.log.warn(
      fields,
      givingUp ? 'Could not report a failed job. Will try again.' : 'A job failed. Will try again.',
    );
    return { ...entry, failures, dueAt: dueIn(delayMs) };
  }
  if (givingUp) {
    settings.log.error({ ...fields, job, cause: entry.cause }, 'Dropped a job whose failure could not be reported.');
    return undefined;
  }
  settings.log.error(fields, 'A job failed for good.');
  return { ...entry, failures: 0, cause: reason, dueAt: dueIn(0) };
}
