import { GitError } from 'simple-git';
import { MissingObjectError } from '../../snapshot/git-blobs.js';
import { UserError } from '../../user-error.js';
import { DamagedCacheError, RemoteError } from '../git/remote.js';

const ERRORS = { user: UserError, remote: RemoteError, cache: DamagedCacheError };

/** An error loses its class between threads, and its class decides what happens next. */
export type Reply = { readonly value: unknown } | { readonly error: keyof typeof ERRORS; readonly message: string };

export async function toReply(task: () => Promise<unknown>): Promise<Reply> {
  try {
    return { value: await task() };
  } catch (error) {
    const { message } = error as Error;
    if (error instanceof UserError) return { error: 'user', message };
    if (error instanceof RemoteError) return { error: 'remote', message };
    if ([DamagedCacheError, GitError, MissingObjectError].some((type) => error instanceof type)) {
      return { error: 'cache', message };
    }
    throw error;
  }
}

export function fromReply(reply: Reply): unknown {
  if ('error' in reply) throw new ERRORS[reply.error](reply.message);
  return reply.value;
}
