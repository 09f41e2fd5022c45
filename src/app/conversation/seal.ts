import { createHmac, timingSafeEqual } from 'node:crypto';

/** Only at the very start, where no text of a user's can stand in a reply. */
const SEALED = /^<!-- holdfast:([A-Za-z0-9+/=]+):([0-9a-f]{64}) -->/;

/**
 * Signs what the App notes in one pull request. Writers can edit any comment, so a note proves itself: it can't be
 * changed, made up or moved to another pull request. Every instance has the key, and nothing is kept on disk.
 */
export class Seal {
  /** Not the webhook secret, which people choose and a public signature would let others guess at. */
  constructor(
    private readonly privateKey: string,
    private readonly repositoryId: number,
    private readonly pull: number,
  ) {}

  sign(purpose: 'reply' | 'commit', text: string): string {
    const message = JSON.stringify([purpose, this.repositoryId, this.pull, text]);
    return createHmac('sha256', this.privateKey).update(message).digest('hex');
  }

  /** An HTML comment, which GitHub does not show. */
  close(note: object): string {
    const data = Buffer.from(JSON.stringify(note)).toString('base64');
    return `<!-- holdfast:${data}:${this.sign('reply', data)} -->`;
  }

  open<T>(body: string): T | undefined {
    const [, data, signature] = SEALED.exec(body) ?? [];
    if (!data || !signature) return undefined;
    const genuine = timingSafeEqual(Buffer.from(signature), Buffer.from(this.sign('reply', data)));
    return genuine ? JSON.parse(Buffer.from(data, 'base64').toString()) : undefined;
  }
}

/** Unverified, so good only for choosing to look again. */
export function claimsField(body: string, field: string): boolean {
  return Buffer.from(SEALED.exec(body)?.[1] ?? '', 'base64').includes(`"${field}":`);
}
