import type { Octokit } from '@octokit/rest';
import { hasStatus } from '../github/failure.js';
import { type RepositoryRef, repoParams } from '../github/repository-ref.js';

export type Permission = 'admin' | 'write' | 'none';

/** Asked each time: a webhook's `author_association` is no permission, and anyone who can read can press a button. */
export async function permissionOf(api: Octokit, repository: RepositoryRef, username: string): Promise<Permission> {
  try {
    const { permission } = (await api.repos.getCollaboratorPermissionLevel({ ...repoParams(repository), username }))
      .data;
    return permission === 'admin' || permission === 'write' ? permission : 'none';
  } catch (error) {
    if (hasStatus(error, 404)) return 'none';
    throw error;
  }
}
