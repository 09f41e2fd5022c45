import { Piscina } from 'piscina';
import type { GitHub } from '../../test/stand-in/index.js';
import { webhookHeaders } from '../../test/stand-in/model/webhooks.js';

/**
 * Sends the webhooks that store a job, in the stand-in's place. Its own timing would count its own pauses, since it
 * starts git and writes commits on the thread that waits for the answer.
 */
export class TimedWebhooks {
  readonly answers: { status: number; ms: number }[] = [];
  readonly #thread = new Piscina({
    filename: new URL('./stopwatch.mjs', import.meta.url).href,
    minThreads: 1,
    maxThreads: 1,
    concurrentTasksPerWorker: 100,
    atomics: 'disabled',
    execArgv: [],
  });

  constructor({ webhooks, app }: GitHub, url: string) {
    webhooks.mute((event) => {
      if (event.event !== 'pull_request') return false;
      this.#thread.run({ url, body: event.body, headers: webhookHeaders(event, app.id, app.webhookSecret) }).then(
        (answer) => this.answers.push(answer),
        () => this.answers.push({ status: 0, ms: Number.POSITIVE_INFINITY }),
      );
      return true;
    });
  }

  close(): Promise<void> {
    return this.#thread.destroy();
  }
}
