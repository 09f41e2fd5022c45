import { constants, getPriority, setPriority } from 'node:os';

/**
 * Lets the thread that answers webhooks go first when the cores are busy. Only on Linux is a priority a thread's own:
 * elsewhere this would slow the whole server. Processes started afterwards inherit it.
 */
export function yieldToWebhooks(): void {
  if (process.platform === 'linux') setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
}
