import { setMaxListeners } from 'node:events';
import type { Octokit } from '@octokit/rest';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import type { Credentials } from '../config.js';
import type { Metrics } from '../metrics.js';
import type { Notes } from '../queue/notes.js';
import { pacedClient } from './client.js';
import { Pacer } from './pacer.js';
import { Pause } from './pause.js';
import { createProbot } from './probot.js';
import { type Minted, Token } from './token.js';

/** One installation's access to GitHub. All of its calls share the pacer. */
export interface Installation {
  readonly api: Octokit;
  readonly token: Token;
  readonly pacer: Pacer;
}

export interface GitHubOptions {
  readonly log: Logger;
  readonly metrics?: Metrics;
  /** Where a wait that GitHub asks for is left for other instances, and for the next start. */
  readonly notes?: Notes;
  /** The longest wait for a rate limit that is sat out. A longer one throws RetryLater, which frees the job's slot. */
  readonly patienceMs?: number;
}

const MINUTE = 60_000;

export class GitHubApp {
  /** Calls as the App itself. */
  readonly api: Octokit;
  private readonly installations = new LRUCache<number, Installation>({ max: 500 });
  private readonly closing = new AbortController();

  constructor(
    private readonly credentials: Credentials,
    private readonly options: GitHubOptions,
  ) {
    setMaxListeners(0, this.closing.signal);
    const probot = createProbot(credentials, options.log);
    const sign = async (): Promise<Minted> => (await (await probot.auth()).auth({ type: 'app' })) as Minted;
    this.api = this.connect('app', new Token(sign, 2 * MINUTE)).api;
  }

  installation(id: number): Installation {
    const installation = this.installations.get(id) ?? this.connect(id, new Token(() => this.mint(id), 15 * MINUTE));
    this.installations.set(id, installation);
    return installation;
  }

  forget(id: number): void {
    this.installations.delete(id);
    this.options.metrics?.apiRemaining.remove({ installation: id });
  }

  close(): void {
    this.closing.abort();
  }

  private async mint(id: number): Promise<Minted> {
    const { data } = await this.api.apps.createInstallationAccessToken({ installation_id: id });
    return { token: data.token, expiresAt: data.expires_at };
  }

  private connect(installation: number | 'app', token: Token): Installation {
    const { metrics, notes, patienceMs = 2000 } = this.options;
    const pacer = new Pacer(patienceMs, new Pause(notes, `pause/${installation}`));
    const onReply = (status: number): void => {
      metrics?.apiRequests.inc({ status });
      if (pacer.remaining !== undefined) metrics?.apiRemaining.set({ installation }, pacer.remaining);
    };
    const { apiUrl } = this.credentials;
    return { api: pacedClient({ apiUrl, token, pacer, onReply, signal: this.closing.signal }), token, pacer };
  }
}
