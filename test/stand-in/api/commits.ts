import type { Commit } from '../git/history.js';
import { paged } from '../http/paging.js';
import { found, Refusal } from '../http/reply.js';
import { type Request, type Route, repositoryRoute } from '../http/route.js';
import type { Repository } from '../model/repository.js';
import { commitJson, fileJson } from '../payloads/commit.js';

export function requireCommits(repository: Repository): void {
  if (repository.git.refs.size === 0) throw new Refusal(409, 'Git Repository is empty.');
}

export function namedCommit(repository: Repository, ref: string): Commit {
  requireCommits(repository);
  const sha = repository.git.resolve(ref === 'HEAD' ? repository.defaultBranch : ref);
  if (!sha) throw new Refusal(422, `No commit found for SHA: ${ref}`);
  return repository.head(sha);
}

function compare(request: Request, repository: Repository) {
  const { git, world, name } = repository;
  const side = (label = '') => {
    const [ref = '', owner = repository.owner] = label.split(':').reverse();
    const home = world.repository(`${owner}/${name}`)?.git;
    return git.history.get(found(home?.history === git.history && home.resolve(ref)));
  };
  const labels = request.param('basehead').split('...');
  const [base, head] = [side(labels[0]), side(labels[1])];
  const shared = git.history.get(found(git.history.mergeBase(base.sha, head.sha), 'No common ancestor'));
  const ahead = git.history.between(base.sha, head.sha);
  const behind = git.history.between(head.sha, base.sha).length;
  const status = [
    ['identical', 'behind'],
    ['ahead', 'diverged'],
  ][Math.sign(ahead.length)]?.[Math.sign(behind)];
  const firstPage = (request.query('page') ?? '1') === '1';
  const render = (commits: Commit[]) => ({
    status,
    ahead_by: ahead.length,
    behind_by: behind,
    total_commits: ahead.length,
    base_commit: commitJson(repository, base),
    merge_base_commit: commitJson(repository, shared),
    commits: commits.map((commit) => commitJson(repository, commit)),
    // Nothing in the reply says that the list was cut.
    files: firstPage ? git.changes.between(shared.tree, head.tree).slice(0, 300).map(fileJson) : [],
  });
  const paging = request.query('page') ?? request.query('per_page');
  return paging ? paged(request, ahead, render) : paged(request, ahead.slice(-250), render, 250);
}

export const commitRoutes: Route[] = [repositoryRoute('GET /compare/{+basehead}', 'contents=read', compare)];
