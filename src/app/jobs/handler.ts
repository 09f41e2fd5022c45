import { UserError } from '../../user-error.js';
import { hasStatus } from '../github/failure.js';
import { FinalError, type Handler, type Job, RetryLater, type Run } from '../queue/queue.js';
import type { Envelope, Services } from '../services.js';
import { JOB_KINDS } from './index.js';
import { APP_TENANT, type JobContext, type JobKind, store } from './job.js';

/** Hands each job to its kind, and turns what that throws into what the queue should do. */
export function jobHandler(services: Services): Handler<Envelope> {
  const { metrics, github } = services;
  return {
    async run(job: Job<Envelope>, run: Run): Promise<void> {
      const { kind, input } = job.data;
      const context = contextOf(services, job, run);
      try {
        if (job.priority === 'background' && job.tenant !== APP_TENANT) {
          await github.installation(Number(job.tenant)).pacer.yieldToLiveWork();
        }
        await kindOf(job).run(input, context);
        metrics.jobs.inc({ kind, outcome: 'done' });
      } catch (err) {
        const waits = err instanceof RetryLater;
        metrics.jobs.inc({ kind, outcome: waits ? 'waiting' : 'failed' });
        context.log[waits ? 'info' : 'warn']({ err }, waits ? 'Job waits for a rate limit' : 'Job failed');
        throw err instanceof UserError ? new FinalError(err.message) : err;
      }
    },

    async giveUp(job: Job<Envelope>, error: Error, run: Run): Promise<void> {
      try {
        await kindOf(job).giveUp?.(job.data.input, error, contextOf(services, job, run));
        metrics.jobs.inc({ kind: job.data.kind, outcome: 'given_up' });
      } catch (cause) {
        // The repository or the installation is gone, so there is nobody left to tell.
        throw hasStatus(cause, 404, 410) ? new FinalError((cause as Error).message) : cause;
      }
    },
  };
}

/** Not a final error: during an upgrade, a newer instance may know the kind. */
function kindOf({ data }: Job<Envelope>): JobKind<unknown> {
  const kind = JOB_KINDS.find(({ name }) => name === data.kind);
  if (!kind) throw new Error(`This version of Holdfast has no job named ${data.kind}.`);
  return kind;
}

function contextOf(services: Services, { key, tenant, data }: Job<Envelope>, { attempt, signal }: Run): JobContext {
  return {
    ...services,
    log: services.log.child({ delivery: data.delivery, installation: tenant, job: key, attempt }),
    signal,
    storedAt: data.storedAt,
    submit: (work) => store(services.queue, work, data.delivery),
  };
}
