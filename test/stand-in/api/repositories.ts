import { paged } from '../http/paging.js';
import { found, ok } from '../http/reply.js';
import { type Request, type Route, repositoryRoute } from '../http/route.js';
import type { Repository } from '../model/repository.js';
import { accountJson } from '../payloads/account.js';
import { commitJson } from '../payloads/commit.js';
import { repositoryJson } from '../payloads/repository.js';

const PERMISSION_OF = { admin: 'admin', maintain: 'write', write: 'write', triage: 'read', read: 'read' };

function permission({ param, world }: Request, repository: Repository) {
  const login = param('username');
  const role = [...repository.collaborators].find(([name]) => name.toLowerCase() === login.toLowerCase())?.[1];
  return ok({
    permission: role ? PERMISSION_OF[role] : 'none',
    role_name: role ?? '',
    user: accountJson(world, login),
  });
}

function branchJson(repository: Repository, name: string) {
  const sha = found(repository.git.refs.get(`refs/heads/${name}`), 'Branch not found');
  const commit = commitJson(repository, repository.head(sha));
  return { name, commit, protected: repository.protectedBranches.has(name) };
}

export const repositoryRoutes: Route[] = [
  repositoryRoute('GET', 'metadata=read', (_, repository) => ok(repositoryJson(repository))),
  repositoryRoute('GET /topics', 'metadata=read', (request, { topics }) =>
    paged(request, topics, (names) => ({ names })),
  ),
  repositoryRoute('GET /collaborators/{username}/permission', 'metadata=read', permission),
  repositoryRoute('GET /branches', 'contents=read', (request, repository) => {
    const names = [...repository.git.refs.keys()].flatMap((ref) => /^refs\/heads\/(.+)/.exec(ref)?.[1] ?? []).sort();
    return paged(request, names, (page) => page.map((name) => branchJson(repository, name)));
  }),
  repositoryRoute('GET /branches/{+branch}', 'contents=read', ({ param }, repository) =>
    ok(branchJson(repository, param('branch'))),
  ),
];
