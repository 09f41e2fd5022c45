import type { Commit } from '../git/history.js';
import { NO_OBJECT } from '../git/objects.js';
import type { Repository } from '../model/repository.js';
import { eventCommitJson, statusOf } from './commit.js';

const MOST_COMMITS = 2048;

export function pushEvent(
  repository: Repository,
  ref: string,
  before: string | undefined,
  after: string | undefined,
  user: string,
) {
  const { history, changes } = repository.git;
  const describe = (commit: Commit) => {
    const parent = commit.parents[0];
    const changed = [...changes.paths(parent && history.get(parent).tree, commit.tree)];
    const paths = (status: string) => changed.filter((change) => statusOf(change) === status).map(({ path }) => path);
    const files = { added: paths('added'), removed: paths('removed'), modified: paths('modified') };
    return { ...eventCommitJson(commit), distinct: true, ...files };
  };
  const known = before ?? (ref === `refs/heads/${repository.defaultBranch}` ? undefined : repository.head().sha);
  return {
    ref,
    before: before ?? NO_OBJECT,
    after: after ?? NO_OBJECT,
    created: !before,
    deleted: !after,
    forced: Boolean(before && after && !history.ancestors(after).has(before)),
    base_ref: null,
    commits: after ? history.between(known, after).slice(0, MOST_COMMITS).map(describe) : [],
    head_commit: after ? describe(history.get(after)) : null,
    pusher: { name: user, email: repository.world.identity(user).email },
  };
}
