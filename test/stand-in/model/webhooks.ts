import { createHmac, randomUUID } from 'node:crypto';
import { request } from 'node:http';
import PQueue from 'p-queue';
import { allows } from './app.js';
import type { World } from './world.js';

const ANSWER_WITHIN_MS = 10_000;

export interface WebhookEvent {
  /** `X-GitHub-Delivery`: the same for a duplicate and a redelivery. */
  guid: string;
  event: string;
  action: string | null;
  installationId: number;
  repositoryId: number | null;
  /** The JSON as signed and sent. */
  body: string;
}

/** One attempt to deliver an event. */
export interface Delivery extends WebhookEvent {
  id: bigint;
  redelivery: boolean;
  deliveredAt: string;
  durationMs: number;
  /** 0 when there was no answer. */
  statusCode: number;
  status: string;
}

/** An event name such as `push`, a name and action such as `pull_request.opened`, or a predicate. */
export type EventMatch = string | ((event: WebhookEvent) => boolean);

/** Sends the App its webhooks, in the background. Like GitHub, it never tries again by itself. */
export class Webhooks {
  /** Loopback URLs that take deliveries in turn. While there is none, events vanish, so seeding leaves no trace. */
  urls: string[] = [];
  /** Finished attempts, oldest first. */
  readonly deliveries: Delivery[] = [];
  readonly #queue = new PQueue({ concurrency: 8 });
  readonly #drops: EventMatch[] = [];
  readonly #muted: EventMatch[] = [];
  #held: WebhookEvent[] | undefined;
  #turn = 0;

  constructor(private readonly world: World) {}

  get failed(): Delivery[] {
    return this.deliveries.filter((delivery) => delivery.status !== 'OK');
  }

  /** Resolves once every delivery under way has been answered or has failed. */
  settled(): Promise<void> {
    return this.#queue.onIdle();
  }

  /** Keeps new events back until `take`. */
  hold(): void {
    this.#held ??= [];
  }

  /** Ends `hold` and hands over the held events unsent: shuffle, repeat or forget them, then `send`. */
  take(): WebhookEvent[] {
    const held = this.#held ?? [];
    this.#held = undefined;
    return held;
  }

  /** The next matching event never arrives. It is recorded as failed, so the App can ask for it again. */
  dropNext(match: EventMatch = () => true): void {
    this.#drops.push(match);
  }

  /** Matching events are neither sent nor recorded from now on. */
  mute(...matches: EventMatch[]): void {
    this.#muted.push(...matches);
  }

  /** Delivers an event. Pass a past delivery to duplicate it, or a `secret` to sign it wrongly. */
  send(event: WebhookEvent, options: { secret?: string; redelivery?: boolean } = {}): Promise<Delivery> {
    return this.#queue.add(async () => {
      const url = this.urls[this.#turn++ % this.urls.length];
      const started = performance.now();
      const code = url ? await this.#post(url, event, options.secret ?? this.world.app.webhookSecret) : 0;
      return this.#record(event, code, performance.now() - started, options.redelivery);
    });
  }

  /** Raises an event, if the App subscribes to it. The actions of people and of the App call this. */
  emit(name: string, installationId: number, build: () => { action?: string; repository?: { id: number } }): void {
    if (!this.#subscribed(name) || (this.urls.length === 0 && !this.#held)) return;
    const payload = build();
    const event: WebhookEvent = {
      guid: randomUUID(),
      event: name,
      action: payload.action ?? null,
      installationId,
      repositoryId: payload.repository?.id ?? null,
      body: JSON.stringify(payload),
    };
    const applies = (match: EventMatch) =>
      typeof match === 'string' ? [name, `${name}.${event.action}`].includes(match) : match(event);
    if (this.#muted.some(applies)) return;
    const drop = this.#drops.findIndex(applies);
    if (drop >= 0) {
      this.#drops.splice(drop, 1);
      this.#record(event, 0, 0);
    } else if (this.#held) this.#held.push(event);
    else void this.send(event);
  }

  #subscribed(name: string): boolean {
    const { events, permissions } = this.world.app;
    // Every App gets installation events, and one that writes checks gets check events.
    if (name.startsWith('installation')) return true;
    return events.includes(name) || (name.startsWith('check_') && allows(permissions, 'checks', 'write'));
  }

  #record(event: WebhookEvent, statusCode: number, durationMs: number, redelivery = false): Delivery {
    const failure = statusCode === 0 ? 'failed to connect to host' : `Invalid HTTP Response: ${statusCode}`;
    const delivery = {
      ...event,
      // Past 2^53, so that a client which reads ids as numbers asks for one that does not exist.
      id: 3_800_000_000_000_000_001n + 2048n * BigInt(this.world.nextId()),
      redelivery,
      deliveredAt: this.world.timestamp(),
      durationMs,
      statusCode,
      status: statusCode >= 200 && statusCode < 300 ? 'OK' : failure,
    };
    this.deliveries.push(delivery);
    this.world.events.emit('activity');
    return delivery;
  }

  #post(url: string, event: WebhookEvent, secret: string): Promise<number> {
    if (!['127.0.0.1', 'localhost', '[::1]'].includes(new URL(url).hostname)) {
      throw new Error(`The stand-in delivers only to loopback, not to ${url}`);
    }
    const headers = webhookHeaders(event, this.world.app.id, secret);
    return new Promise((resolve) => {
      const options = { method: 'POST', headers, agent: false, signal: AbortSignal.timeout(ANSWER_WITHIN_MS) };
      request(url, options, (response) => resolve(response.resume().statusCode ?? 0))
        .on('error', () => resolve(0))
        .end(event.body);
    });
  }
}

export function webhookHeaders(event: WebhookEvent, appId: number, secret: string) {
  return {
    'content-type': 'application/json',
    'content-length': Buffer.byteLength(event.body),
    'user-agent': 'GitHub-Hookshot/stand-in',
    'x-github-event': event.event,
    'x-github-delivery': event.guid,
    'x-github-hook-installation-target-id': appId,
    'x-github-hook-installation-target-type': 'integration',
    'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(event.body).digest('hex')}`,
  };
}
