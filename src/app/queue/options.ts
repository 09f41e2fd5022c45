/** The part of a pino logger that the queue uses. */
export type QueueLog = Record<'info' | 'warn' | 'error', (fields: object, message: string) => void>;

export interface Tuning {
  /** Jobs that one instance runs at once. */
  concurrency: number;
  /** Failures of `run` before `giveUp`. */
  attempts: number;
  /** Failures of `giveUp` before the job is dropped. Generous, since what broke `run` is often an outage. */
  giveUpAttempts: number;
  /** Times that the process may die under a job before `giveUp`. */
  kills: number;
  /** The wait after a first failure. It doubles each time, up to `maxBackoffMs`. */
  backoffMs: number;
  maxBackoffMs: number;
  /** An attempt that takes longer is aborted, and counts as a failure. */
  timeoutMs: number;
  /** How long `close` waits before it aborts the jobs that still run. */
  drainMs: number;
  /** How long an aborted job has to end before its lane goes on without it. */
  graceMs: number;
  /** With Redis: how long a silent instance keeps its jobs before another takes them. */
  stalledMs: number;
}

export interface QueueOptions extends Partial<Tuning> {
  dataDir: string;
  /** Use BullMQ on this Redis in place of job files. */
  redisUrl?: string;
  log: QueueLog;
}

export type Settings = Tuning & { log: QueueLog };

export function settingsOf(options: QueueOptions): Settings {
  return {
    log: options.log,
    concurrency: options.concurrency ?? 8,
    attempts: options.attempts ?? 6,
    giveUpAttempts: options.giveUpAttempts ?? 20,
    kills: options.kills ?? 8,
    backoffMs: options.backoffMs ?? 1000,
    maxBackoffMs: options.maxBackoffMs ?? 300_000,
    timeoutMs: options.timeoutMs ?? 600_000,
    drainMs: options.drainMs ?? 20_000,
    graceMs: options.graceMs ?? 3000,
    stalledMs: options.stalledMs ?? 10_000,
  };
}
