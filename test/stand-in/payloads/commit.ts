import type { CountedChange } from '../git/changes.js';
import type { Commit } from '../git/history.js';
import type { Repository } from '../model/repository.js';
import { apiUrl, webUrl } from './repository.js';

/** A commit as the git database endpoints give it. */
export function gitCommitJson(repository: Repository, commit: Commit) {
  const { sha, message, author, committer, verified } = commit;
  return {
    sha,
    node_id: `C_${sha}`,
    url: `${apiUrl(repository)}/git/commits/${sha}`,
    html_url: `${webUrl(repository)}/commit/${sha}`,
    message,
    author,
    committer,
    tree: { sha: commit.tree },
    parents: commit.parents.map((parent) => ({ sha: parent })),
    verification: { verified, reason: verified ? 'valid' : 'unsigned' },
  };
}

export function commitJson(repository: Repository, commit: Commit) {
  const { sha, node_id, html_url, parents, url, ...details } = gitCommitJson(repository, commit);
  return { sha, node_id, html_url, parents, url: url.replace('/git/commits/', '/commits/'), commit: details };
}

export function eventCommitJson({ sha, tree, message, author, committer }: Commit) {
  return {
    id: sha,
    tree_id: tree,
    message,
    timestamp: committer.date,
    author: { name: author.name, email: author.email },
    committer: { name: committer.name, email: committer.email },
  };
}

export function statusOf({ before, after, previousPath }: Omit<CountedChange, 'additions' | 'deletions'>): string {
  if (previousPath) return 'renamed';
  if (!before) return 'added';
  return after ? 'modified' : 'removed';
}

/** There is no `patch`: GitHub leaves it out when it likes, so no client can rely on it. */
export function fileJson(change: CountedChange) {
  const { path, previousPath, before, after, additions, deletions } = change;
  return {
    sha: (after ?? before)?.sha,
    filename: path,
    previous_filename: previousPath,
    status: statusOf(change),
    additions,
    deletions,
    changes: additions + deletions,
  };
}
