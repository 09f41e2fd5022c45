import type { Logger } from 'pino';
import { Probot, ProbotOctokit } from 'probot';
import type { Credentials } from '../config.js';

/** Probot verifies webhooks and signs as the App. Its own client makes no call, since it would repeat a failed POST. */
export function createProbot({ appId, privateKey, apiUrl }: Credentials, log: Logger, secret?: string): Probot {
  return new Probot({
    appId,
    privateKey,
    secret,
    log,
    baseUrl: apiUrl,
    // Only the function form of `defaults` turns these off.
    Octokit: ProbotOctokit.defaults((options: object) => ({
      ...options,
      throttle: { enabled: false },
      retry: { enabled: false },
    })),
  });
}
