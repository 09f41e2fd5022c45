import type { World } from '../model/world.js';
import { type Call, isWrite } from './call.js';
import { Refusal } from './reply.js';

export interface Limit {
  limit: number;
  windowSeconds: number;
}

export interface RateLimitOptions {
  /** For each installation; REST and GraphQL have a budget each. 5,000 an hour by default. */
  primary?: Limit;
  /** Writes, for each installation. 80 a minute and 500 an hour by default; `[]` lifts them. */
  content?: Limit[];
  /** Requests this soon after the order to wait were already on their way: refused, but no violation. 0 by default. */
  graceMs?: number;
}

interface Budget {
  used: number;
  resetAt: number;
  spentAt: number;
}

const CONTENT = [
  { limit: 80, windowSeconds: 60 },
  { limit: 500, windowSeconds: 3600 },
];

export class RateLimits {
  /** Requests made while told to wait, by `retry-after` or by `x-ratelimit-remaining: 0`. */
  readonly violations: Call[] = [];
  readonly #budgets = new Map<string, Budget>();
  readonly #writes = new Map<number | undefined, number[]>();
  readonly #waits = new Map<number | undefined, { since: number; until: number }>();

  constructor(
    private readonly world: World,
    /** May be changed at any time. */
    readonly options: RateLimitOptions = {},
  ) {}

  get #primary(): Limit {
    return this.options.primary ?? { limit: 5000, windowSeconds: 3600 };
  }

  /** Counts a call, or refuses it. */
  admit(call: Call): void {
    const now = this.world.now();
    const wait = this.#waits.get(call.installationId);
    if (wait && now < wait.until) {
      this.#violate(call, wait.since);
      throw secondaryRefusal(wait.until - now);
    }
    const budget = this.#budget(call);
    if (budget.used >= this.#primary.limit) {
      this.#violate(call, budget.spentAt);
      throw new Refusal(403, `API rate limit exceeded for installation ID ${call.installationId}.`);
    }
    budget.used++;
    budget.spentAt = now;
    if (this.#createsContent(call)) this.#admitWrite(call, now);
  }

  /** Starts a secondary limit for the caller, and gives the refusal that announces it. */
  orderWait(call: Call, seconds: number): Refusal {
    const since = this.world.now();
    this.#waits.set(call.installationId, { since, until: since + seconds * 1000 });
    return secondaryRefusal(seconds * 1000);
  }

  status(call: Pick<Call, 'installationId' | 'route'>) {
    const { used, resetAt } = this.#budget(call);
    const { limit } = this.#primary;
    return { limit, used, remaining: Math.max(limit - used, 0), reset: resetAt / 1000, resource: resourceOf(call) };
  }

  headers(call: Call): Record<string, string | number> {
    return Object.fromEntries(Object.entries(this.status(call)).map(([name, value]) => [`x-ratelimit-${name}`, value]));
  }

  #budget(call: Pick<Call, 'installationId' | 'route'>): Budget {
    const key = `${call.installationId} ${resourceOf(call)}`;
    const now = this.world.now();
    const current = this.#budgets.get(key);
    if (current && now < current.resetAt) return current;
    const fresh = { used: 0, spentAt: now, resetAt: Math.ceil(now / 1000 + this.#primary.windowSeconds) * 1000 };
    this.#budgets.set(key, fresh);
    return fresh;
  }

  #createsContent(call: Call): boolean {
    if (!isWrite(call) || !/\/repos\/|\/graphql/.test(call.route)) return false;
    // GitHub does not say whether writing a check run counts.
    return !call.route.includes('/check-runs');
  }

  #admitWrite(call: Call, now: number): void {
    const writes = this.#writes.get(call.installationId) ?? [];
    const freeAt = (this.options.content ?? CONTENT).map(
      ({ limit, windowSeconds }) => (writes.at(-limit) ?? -Infinity) + windowSeconds * 1000,
    );
    const waitMs = Math.max(now, ...freeAt) - now;
    if (waitMs > 0) throw this.orderWait(call, Math.ceil(waitMs / 1000));
    writes.push(now);
    this.#writes.set(call.installationId, writes);
  }

  #violate(call: Call, toldAt: number): void {
    if (this.world.now() - toldAt >= (this.options.graceMs ?? 0)) this.violations.push(call);
  }
}

function resourceOf({ route }: Pick<Call, 'route'>): string {
  return route === 'POST /graphql' ? 'graphql' : 'core';
}

function secondaryRefusal(waitMs: number): Refusal {
  return new Refusal(403, 'You have exceeded a secondary rate limit. Please wait a few minutes before you try again.', {
    headers: { 'retry-after': Math.ceil(waitMs / 1000) },
  });
}
