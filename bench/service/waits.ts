import { availableParallelism, loadavg } from 'node:os';
import type { GitHub } from '../../test/stand-in/index.js';
import type { Crashes } from './crashes.js';

/** A call that comes this soon after an order to wait was already on its way, on a machine with a core to spare. */
const GRACE_MS = 250;
/** Longer than the App sits out, so that jobs go back to the queue. */
const LEAST_SECONDS = 3;

/** The waits that the stand-in orders with `retry-after`, and the calls that ignore them. */
export class Waits {
  graceMs = GRACE_MS;

  constructor(private readonly github: GitHub) {
    this.followLoad();
  }

  /** On a crowded machine a call is longer on its way. The wait grows too, so that ignoring it still shows. */
  followLoad(): void {
    const crowding = (loadavg()[0] ?? 0) / availableParallelism();
    this.graceMs = Math.max(this.graceMs, Math.round(GRACE_MS * crowding));
    this.github.rateLimits.options.graceMs = this.graceMs;
    this.github.faults.retryAfterSeconds = Math.max(LEAST_SECONDS, Math.ceil((2 * this.graceMs) / 1000));
  }

  /** An order can't be passed on by a process that is killed as it arrives, or through a Redis that is down. */
  violations({ times }: Crashes): string[] {
    const { calls, rateLimits } = this.github;
    return rateLimits.violations.flatMap(({ method, path, installationId, at }) => {
      const orders = calls.filter((call) => call.fault === 'retry-after' && call.installationId === installationId);
      const orderedAt = orders.findLast((order) => order.at <= at)?.at ?? 0;
      const lost = times.some(({ from, to }) => orderedAt >= from - this.graceMs && orderedAt <= to + this.graceMs);
      return lost ? [] : [`${method} ${path} came ${at - orderedAt} ms after an order to wait`];
    });
  }
}
