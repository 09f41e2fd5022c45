import type { Call } from './http/call.js';
import type { World } from './model/world.js';

export interface WaitOptions {
  /** A minute by default: it is there to end a hang, not to measure speed. */
  timeoutMs?: number;
  /** Names the condition in the error. */
  what?: string;
}

export function waitFor<T>(
  world: World,
  calls: Call[],
  condition: () => T | undefined | null | false,
  { timeoutMs = 60_000, what = String(condition) }: WaitOptions,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const deadline = Date.now() + timeoutMs;
    // A condition may also be about something that the stand-in does not see.
    const timer = setInterval(look, 50);
    world.events.on('activity', look);
    look();

    function look(): void {
      try {
        const value = condition();
        if (!value && Date.now() < deadline) return;
        if (!value) throw new Error(`Gave up waiting for ${what}.\n${recentActivity(world, calls)}`);
        resolve(value);
      } catch (error) {
        reject(error);
      }
      clearInterval(timer);
      world.events.off('activity', look);
    }
  });
}

function recentActivity({ webhooks }: World, calls: Call[]): string {
  return [
    'Last deliveries:',
    ...webhooks.deliveries.slice(-8).map(({ event, action, status }) => `  ${event} ${action ?? ''}: ${status}`),
    'Last calls:',
    ...calls.slice(-12).map(({ method, path, status, refusal }) => `  ${method} ${path}: ${status} ${refusal ?? ''}`),
  ].join('\n');
}
