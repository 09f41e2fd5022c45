import type { Organisation } from '../model/organisation.js';
import type { Repository } from '../model/repository.js';
import { accountJson } from './account.js';
import { shortRepositoryJson } from './repository.js';

export function installationJson({ world, login, installationId, permissions, suspended }: Organisation) {
  return {
    id: installationId,
    account: accountJson(world, login),
    app_id: world.app.id,
    app_slug: world.app.slug,
    target_id: world.accountId(login),
    target_type: 'Organization',
    repository_selection: 'selected',
    access_tokens_url: `${world.url}/app/installations/${installationId}/access_tokens`,
    repositories_url: `${world.url}/installation/repositories`,
    permissions,
    events: world.app.events,
    suspended_at: suspended ? world.timestamp() : null,
  };
}

/** These events name repositories only briefly: no owner, no default branch. */
export function installationEvent(organisation: Organisation, action: string, affected: Repository[]) {
  const repositories = affected.map(shortRepositoryJson);
  const lists = ['added', 'removed'].includes(action)
    ? {
        repository_selection: 'selected',
        repositories_added: action === 'added' ? repositories : [],
        repositories_removed: action === 'removed' ? repositories : [],
      }
    : { repositories };
  const sender = accountJson(organisation.world, 'owner');
  return { action, installation: installationJson(organisation), ...lists, requester: null, sender };
}
