import type { RepositoryFacts } from '../../policy/inputs.js';

/** A repository as a job stores it. */
export interface RepositoryRef {
  readonly installation: number;
  readonly id: number;
  readonly owner: string;
  readonly name: string;
  readonly cloneUrl: string;
  readonly htmlUrl: string;
  readonly topics: readonly string[];
  /** Webhooks carry these. Undefined means that they must be asked for. */
  readonly properties: RepositoryFacts['properties'];
}

/** The fields that webhooks and the API's replies have in common. */
export interface RepositoryPayload {
  readonly id: number;
  readonly name: string;
  readonly owner: { readonly login: string };
  readonly clone_url: string;
  readonly html_url: string;
  readonly topics?: readonly string[];
  readonly custom_properties?: object;
}

export function repositoryRef(installation: number, repository: RepositoryPayload): RepositoryRef {
  return {
    installation,
    id: repository.id,
    owner: repository.owner.login,
    name: repository.name,
    cloneUrl: repository.clone_url,
    htmlUrl: repository.html_url,
    topics: repository.topics ?? [],
    properties: repository.custom_properties as RepositoryRef['properties'],
  };
}

/** The two parameters that name it in an API call. */
export function repoParams({ owner, name }: RepositoryRef): { owner: string; repo: string } {
  return { owner, repo: name };
}

/** GitHub counts pull requests among the open issues. */
export function mayHaveOpenPulls(repository: {
  archived: boolean;
  disabled: boolean;
  open_issues_count: number;
}): boolean {
  return !repository.archived && !repository.disabled && repository.open_issues_count !== 0;
}
