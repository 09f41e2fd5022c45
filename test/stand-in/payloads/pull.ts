import type { PullRequest } from '../model/pull-request.js';
import type { Repository } from '../model/repository.js';
import { accountJson } from './account.js';
import { apiUrl, repositoryJson, webUrl } from './repository.js';

/** A pull request in a list, which has no counts and no `merged`. */
export function listedPullJson(pull: PullRequest) {
  const { repository, number } = pull;
  const side = (home: Repository, ref: string, sha: string) => ({
    label: `${home.owner}:${ref}`,
    ref,
    sha,
    user: accountJson(home.world, home.owner),
    repo: repositoryJson(home),
  });
  return {
    id: pull.id,
    node_id: `PR_${pull.id}`,
    number,
    url: `${apiUrl(repository)}/pulls/${number}`,
    html_url: `${webUrl(repository)}/pull/${number}`,
    state: pull.state,
    locked: false,
    draft: pull.draft,
    title: pull.title,
    body: pull.body,
    user: accountJson(repository.world, pull.user),
    labels: [],
    created_at: pull.createdAt,
    updated_at: pull.updatedAt,
    closed_at: pull.closedAt,
    merged_at: pull.mergeSha && pull.closedAt,
    merge_commit_sha: pull.mergeSha,
    head: side(pull.source, pull.head, pull.headSha),
    base: side(repository, pull.base, pull.baseSha),
  };
}

export function pullJson(pull: PullRequest) {
  const { changes } = pull;
  return {
    ...listedPullJson(pull),
    merged: pull.mergeSha !== null,
    mergeable: null,
    mergeable_state: 'unknown',
    maintainer_can_modify: false,
    comments: pull.comments.length,
    commits: pull.repository.git.history.between(pull.baseSha, pull.headSha).length,
    changed_files: changes.length,
    additions: changes.reduce((sum, change) => sum + change.additions, 0),
    deletions: changes.reduce((sum, change) => sum + change.deletions, 0),
  };
}
