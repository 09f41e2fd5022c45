import type { Repository } from '../model/repository.js';
import { accountJson } from './account.js';

export const apiUrl = ({ world, fullName }: Repository): string => `${world.url}/repos/${fullName}`;
export const webUrl = ({ world, fullName }: Repository): string => `${world.url}/${fullName}`;

export function shortRepositoryJson({ id, name, fullName }: Repository) {
  return { id, node_id: `R_${id}`, name, full_name: fullName, private: true };
}

export function propertyValues(repository: Repository): Record<string, string | string[]> {
  const defaults = (repository.organisation?.properties ?? []).flatMap(({ property_name, default_value }) =>
    default_value ? [[property_name, default_value]] : [],
  );
  return { ...Object.fromEntries(defaults), ...repository.properties };
}

export function repositoryJson(repository: Repository) {
  return {
    ...shortRepositoryJson(repository),
    owner: accountJson(repository.world, repository.owner),
    url: apiUrl(repository),
    html_url: webUrl(repository),
    clone_url: `${webUrl(repository)}.git`,
    description: null,
    visibility: 'private',
    fork: repository.parent !== undefined,
    archived: repository.archived,
    disabled: false,
    default_branch: repository.defaultBranch,
    // Only "empty or not" is true to life: GitHub's figure, in kilobytes, is itself an estimate that lags.
    size: repository.git.refs.size === 0 ? 0 : 1,
    topics: repository.topics,
    custom_properties: propertyValues(repository),
    created_at: repository.createdAt,
  };
}

export function repositoryEvent(repository: Repository, user: string) {
  const { world, owner, installationId } = repository;
  return {
    repository: repositoryJson(repository),
    organization: accountJson(world, owner),
    installation: { id: installationId, node_id: `I_${installationId}` },
    sender: accountJson(world, user),
  };
}
