import type { Comment } from '../model/comment.js';
import type { PullRequest } from '../model/pull-request.js';
import { accountJson, appJson } from './account.js';
import { listedPullJson } from './pull.js';
import { apiUrl, webUrl } from './repository.js';

/** A pull request seen as an issue: it says nothing of branches or commits. */
export function issueJson(pull: PullRequest) {
  const { id, node_id, url, head, base, merged_at, merge_commit_sha, ...shared } = listedPullJson(pull);
  return {
    ...shared,
    url: `${apiUrl(pull.repository)}/issues/${pull.number}`,
    comments: pull.comments.length,
    pull_request: { url, html_url: shared.html_url, merged_at },
  };
}

export function commentJson({ id, body, user, pull, createdAt, updatedAt }: Comment) {
  const { repository, number } = pull;
  const { world } = repository;
  return {
    id,
    node_id: `IC_${id}`,
    url: `${apiUrl(repository)}/issues/comments/${id}`,
    html_url: `${webUrl(repository)}/pull/${number}#issuecomment-${id}`,
    issue_url: `${apiUrl(repository)}/issues/${number}`,
    body,
    user: accountJson(world, user),
    // The same for a reader as for an admin: it is no permission.
    author_association: repository.collaborators.has(user) ? 'MEMBER' : 'NONE',
    created_at: createdAt,
    updated_at: updatedAt,
    performed_via_github_app: user === world.bot ? appJson(world) : null,
  };
}
