import { draw } from '../seeded.js';
import { type Call, type CallMatch, matches } from './call.js';

const KINDS = ['502-before', '502-after', 'drop-before', 'drop-after', 'retry-after'] as const;

/** `before` loses the request. `after` lets it take effect and loses the reply. `retry-after` is a secondary-limit 403. */
export type FaultKind = (typeof KINDS)[number];
export type Fault = FaultKind | { status: number; message?: string; headers?: Record<string, string> };

export interface RandomFaults {
  /** From 0 to 1. */
  share: number;
  seed: number;
  kinds?: FaultKind[];
}

interface Rule<T> {
  match: CallMatch;
  left: number;
  effect: T;
}

/** Ways for the API to fail. Git requests are matched too, as the route `git`, but never fail at random. */
export class Faults {
  /** What a `retry-after` fault asks for. */
  retryAfterSeconds = 1;
  #random: RandomFaults | undefined;
  #draws = 0;
  #faults: Rule<Fault>[] = [];
  #hooks: Rule<(call: Call) => unknown>[] = [];

  /** Fails a share of all API calls from now on. A seed always fails the same places in the sequence. */
  random(options: RandomFaults): void {
    this.#random = options;
    this.#draws = 0;
  }

  /** Fails the next matching request, or the next `times` of them. */
  fail(match: CallMatch, fault: Fault, times = 1): void {
    this.#faults.push({ match, left: times, effect: fault });
  }

  /** Runs `hook` before the next matching request is handled. The request waits for a promise that it returns. */
  before(match: CallMatch, hook: (call: Call) => unknown, times = 1): void {
    this.#hooks.push({ match, left: times, effect: hook });
  }

  clear(): void {
    this.#random = undefined;
    this.#faults = [];
    this.#hooks = [];
  }

  /** Runs the hook for a request, and decides its fault. */
  async meet(call: Call): Promise<Fault | undefined> {
    await spend(this.#hooks, call)?.(call);
    const fault = spend(this.#faults, call) ?? (call.route === 'git' ? undefined : this.#draw());
    call.fault = typeof fault === 'object' ? String(fault.status) : fault;
    return fault;
  }

  #draw(): FaultKind | undefined {
    if (!this.#random) return undefined;
    const { share, seed, kinds = KINDS } = this.#random;
    const roll = draw(seed, this.#draws++);
    return roll < share ? kinds[Math.floor((roll / share) * kinds.length)] : undefined;
  }
}

function spend<T>(rules: Rule<T>[], call: Call): T | undefined {
  const rule = rules.find(({ left, match }) => left > 0 && matches(match, call));
  if (rule) rule.left--;
  return rule?.effect;
}
