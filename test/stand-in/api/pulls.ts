import { paged } from '../http/paging.js';
import { created, found, ok, validationFailed } from '../http/reply.js';
import { type Request, type Route, repositoryRoute } from '../http/route.js';
import { filledText, flag, record, shape, text } from '../http/shape.js';
import type { PullRequest } from '../model/pull-request.js';
import type { Repository } from '../model/repository.js';
import { fileJson } from '../payloads/commit.js';
import { listedPullJson, pullJson } from '../payloads/pull.js';
import { namedCommit } from './commits.js';

const MOST_FILES = 3000;

const fields = { title: { ...filledText, maxLength: 256 }, body: { ...text, maxLength: 65_536 }, base: text };
const creation = shape<{ title: string; head: string; base: string; body?: string; draft?: boolean }>(
  record({ ...fields, head: text, draft: flag }, ['title', 'head', 'base']),
);
const update = shape<{ title?: string; body?: string; base?: string; state?: string }>(
  record({ ...fields, state: { enum: ['open', 'closed'] } }),
);

export function namedPull(repository: Repository, number: string): PullRequest {
  return found(repository.pulls[Number(number) - 1]);
}

function branchTip(repository: Repository, branch: string): string {
  const sha = repository.git.refs.get(`refs/heads/${branch}`);
  if (!sha) throw validationFailed('PullRequest', `There is no branch ${branch}`);
  return sha;
}

function listPulls(request: Request, repository: Repository) {
  const { query } = request;
  const [state, head, base] = [query('state') ?? 'open', query('head'), query('base')];
  const pulls = repository.pulls
    .filter((pull) => state === 'all' || pull.state === state)
    // A head without its owner filters nothing.
    .filter((pull) => !head?.includes(':') || head === `${pull.source.owner}:${pull.head}`)
    .filter((pull) => !base || pull.base === base);
  const sort = query('sort') ?? 'created';
  if (sort === 'updated') pulls.sort((a, b) => a.updatedAt.localeCompare(b.updatedAt));
  if ((query('direction') ?? (sort === 'created' ? 'desc' : 'asc')) === 'desc') pulls.reverse();
  return paged(request, pulls, (page) => page.map(listedPullJson));
}

function createPull({ body, world }: Request, repository: Repository) {
  const { title, body: description, base, draft, head: label } = creation(body);
  const head = label.replace(`${repository.owner}:`, '');
  if (repository.git.history.between(branchTip(repository, base), branchTip(repository, head)).length === 0) {
    throw validationFailed('PullRequest', `No commits between ${base} and ${head}`);
  }
  const open = repository.pulls.filter((pull) => pull.state === 'open' && pull.source === repository);
  if (open.some((pull) => pull.head === head && pull.base === base)) {
    throw validationFailed('PullRequest', `A pull request already exists for ${repository.owner}:${head}.`);
  }
  return created(pullJson(repository.openPull({ title, body: description, base, head, draft, user: world.bot })));
}

function updatePull({ body, param, world }: Request, repository: Repository) {
  const pull = namedPull(repository, param('pull_number'));
  const { base = pull.base, state = pull.state, ...words } = update(body);
  if (pull.state === 'closed' && base !== pull.base) {
    throw validationFailed('PullRequest', 'Cannot change the base branch of a closed pull request.');
  }
  if (pull.mergeSha && state === 'open')
    throw validationFailed('PullRequest', 'A merged pull request cannot be reopened.');
  branchTip(repository, base);
  if (state === 'open') branchTip(pull.source, pull.head);
  pull.edit(words, world.bot);
  if (base !== pull.base) pull.retarget(base, world.bot);
  if (state !== pull.state) pull[state === 'open' ? 'reopen' : 'close'](world.bot);
  return ok(pullJson(pull));
}

function pullsForCommit(request: Request, repository: Repository) {
  const { sha } = namedCommit(repository, request.param('commit_sha'));
  const { history } = repository.git;
  const introduces = (pull: PullRequest) =>
    pull.mergeSha === sha || (history.ancestors(pull.headSha).has(sha) && !history.ancestors(pull.baseSha).has(sha));
  const pulls = repository.pulls.filter((pull) => (pull.state === 'open' || pull.mergeSha) && introduces(pull));
  return paged(request, pulls, (page) => page.map(listedPullJson));
}

export const pullRoutes: Route[] = [
  repositoryRoute('GET /pulls', 'pull_requests=read', listPulls),
  repositoryRoute('POST /pulls', 'pull_requests=write', createPull),
  repositoryRoute('PATCH /pulls/{pull_number}', 'pull_requests=write', updatePull),
  repositoryRoute('GET /pulls/{pull_number}', 'pull_requests=read; contents=read', ({ param }, repository) =>
    ok(pullJson(namedPull(repository, param('pull_number')))),
  ),
  repositoryRoute('GET /pulls/{pull_number}/files', 'pull_requests=read', (request, repository) => {
    const { changes } = namedPull(repository, request.param('pull_number'));
    return paged(request, changes.slice(0, MOST_FILES), (page) => page.map(fileJson));
  }),
  repositoryRoute('GET /commits/{+commit_sha}/pulls', 'pull_requests=read', pullsForCommit),
];
