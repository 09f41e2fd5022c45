import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import { RetryLater } from '../queue/queue.js';
import { hasStatus, type ReplyHeaders, replyOf } from './failure.js';
import { Pause } from './pause.js';

const MINUTE = 60_000;
/** GitHub's limits on comments, commits and the like. */
const CREATION_LIMITS = [
  { calls: 80, ms: MINUTE },
  { calls: 500, ms: 60 * MINUTE },
];
/** The share of the rate limit that background work leaves to pull requests that people are waiting on. */
const RESERVE = 0.25;

/** Keeps one installation's calls within GitHub's limits. A wait past `patienceMs` is handed back as RetryLater. */
export class Pacer {
  private readonly slots = new PQueue({ concurrency: 10 });
  private created: number[] = [];
  private budget: { readonly limit: number; readonly remaining: number; readonly resetAt: number } | undefined;

  constructor(
    private readonly patienceMs: number,
    private readonly pause: Pause = new Pause(),
  ) {}

  get remaining(): number | undefined {
    return this.budget?.remaining;
  }

  run<T>(call: () => Promise<T>, createsContent: boolean): Promise<T> {
    return this.slots.add(async () => {
      for (;;) {
        // Nothing may be awaited between counting the calls that create content and adding this one.
        const ms = Math.max(await this.pause.until(), this.freeAt(createsContent)) - Date.now();
        if (ms <= 0) break;
        await this.wait(ms);
      }
      if (createsContent) this.created = [...this.created.slice(-499), Date.now()];
      return call();
    });
  }

  /** Background work calls this before it spends anything. */
  async yieldToLiveWork(): Promise<void> {
    const { budget } = this;
    if (budget && budget.remaining < budget.limit * RESERVE) await this.wait(budget.resetAt - Date.now());
  }

  async noteReply(headers: ReplyHeaders): Promise<void> {
    if (headers['x-ratelimit-remaining'] === undefined || (headers['x-ratelimit-resource'] ?? 'core') !== 'core')
      return;
    this.budget = {
      limit: Number(headers['x-ratelimit-limit']),
      remaining: Number(headers['x-ratelimit-remaining']),
      resetAt: resetTime(headers),
    };
    if (this.budget.remaining === 0) await this.pause.extend(this.budget.resetAt);
  }

  /** If the failure is a rate limit, pauses every call as GitHub asks and says for how long. */
  async noteRateLimit(error: Error): Promise<number | undefined> {
    const ms = requestedPause(error);
    if (ms !== undefined) await this.pause.extend(Date.now() + ms);
    return ms;
  }

  private freeAt(createsContent: boolean): number {
    const windows = createsContent ? CREATION_LIMITS.map(({ calls, ms }) => (this.created.at(-calls) ?? 0) + ms) : [];
    return Math.max(0, ...windows);
  }

  private async wait(ms: number): Promise<void> {
    if (ms > this.patienceMs)
      throw new RetryLater(ms, `GitHub's rate limit asks for a wait of ${Math.ceil(ms / 1000)} s.`);
    if (ms > 0) await sleep(ms);
  }
}

/** GitHub's order: `retry-after`, else the reset time, else a minute. A plain 403 is a lack of permission. */
function requestedPause(error: Error): number | undefined {
  if (!hasStatus(error, 403, 429)) return undefined;
  const headers = replyOf(error)?.headers ?? {};
  const seconds = Number(headers['retry-after']);
  if (seconds >= 0) return seconds * 1000;
  if (String(headers['x-ratelimit-remaining']) === '0') return Math.max(1000, resetTime(headers) - Date.now());
  return hasStatus(error, 429) || /rate limit/i.test(error.message) ? MINUTE : undefined;
}

function resetTime(headers: ReplyHeaders): number {
  return Number(headers['x-ratelimit-reset']) * 1000 || Date.now() + MINUTE;
}
