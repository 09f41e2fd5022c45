import { createHmac } from 'node:crypto';
import { Piscina } from 'piscina';
import type { GitHub, WebhookEvent } from '../../test/stand-in/index.js';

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
      this.#thread.run({ url, body: event.body, headers: headersOf(event, app.webhookSecret) }).then(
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

function headersOf({ event, guid, body }: WebhookEvent, secret: string): Record<string, string> {
  return {
    'content-type': 'application/json',
    'x-github-event': event,
    'x-github-delivery': guid,
    'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
  };
}
