import { EventEmitter } from 'node:events';
import type { Identity } from '../git/history.js';
import type { App } from './app.js';
import type { Organisation } from './organisation.js';
import type { Repository } from './repository.js';
import { Webhooks } from './webhooks.js';

/** Who acts when a test names nobody. Has write permission on every repository. */
export const DEFAULT_USER = 'analyst';

/** What every part of one stand-in shares. */
export class World {
  url = '';
  clockOffsetMs = 0;
  readonly organisations = new Map<string, Organisation>();
  /** By full name in lower case. */
  readonly repositories = new Map<string, Repository>();
  readonly webhooks = new Webhooks(this);
  /** Emits `activity` after each request and delivery. */
  readonly events = new EventEmitter().setMaxListeners(0);
  readonly #accountIds = new Map<string, number>();
  #lastId = 1000;

  constructor(
    readonly dir: string,
    readonly app: App,
  ) {}

  get bot(): string {
    return `${this.app.slug}[bot]`;
  }

  nextId(): number {
    return ++this.#lastId;
  }

  accountId(login: string): number {
    const id = this.#accountIds.get(login) ?? this.nextId();
    this.#accountIds.set(login, id);
    return id;
  }

  now(): number {
    return Date.now() + this.clockOffsetMs;
  }

  /** GitHub's times stop at whole seconds. */
  timestamp(at = this.now()): string {
    return new Date(at).toISOString().replace(/\.\d+/, '');
  }

  identity(login: string, date = this.timestamp()): Identity {
    return { name: login, email: `${this.accountId(login)}+${login}@users.noreply.github.com`, date };
  }

  repository(fullName: string): Repository | undefined {
    return this.repositories.get(fullName.toLowerCase());
  }
}
