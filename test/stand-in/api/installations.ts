import { paged } from '../http/paging.js';
import { created, found, ok, Refusal } from '../http/reply.js';
import { appRoute, installationRoute, type Request, type Route } from '../http/route.js';
import { list, record, shape, text } from '../http/shape.js';
import { allows, type Permissions } from '../model/app.js';
import type { Organisation } from '../model/organisation.js';
import type { World } from '../model/world.js';
import { appJson } from '../payloads/account.js';
import { installationJson } from '../payloads/installation.js';
import { repositoryJson } from '../payloads/repository.js';

const narrowing = shape<{ repositories?: string[]; repository_ids?: number[]; permissions?: Permissions }>(
  record({
    repositories: list(text, { maxItems: 500 }),
    repository_ids: list({ type: 'integer' }, { maxItems: 500 }),
    permissions: { type: 'object', additionalProperties: { enum: ['read', 'write', 'admin'] } },
  }),
);

const installed = (world: World) => [...world.organisations.values()].filter((each) => each.installationId);

function namedInstallation({ world, param }: Request): Organisation {
  return found(installed(world).find((each) => String(each.installationId) === param('installation_id')));
}

function issueToken(request: Request) {
  const organisation = namedInstallation(request);
  if (organisation.suspended) throw new Refusal(403, 'This installation has been suspended');
  const { repositories = [], repository_ids = [], permissions = organisation.permissions } = narrowing(request.body);
  if (!Object.entries(permissions).every(([name, level]) => allows(organisation.permissions, name, level))) {
    throw new Refusal(422, 'The permissions requested are not granted to this installation.');
  }
  const only = [...repositories.map((name) => name.toLowerCase()), ...repository_ids].map((wanted) => {
    const repository = [...organisation.selected].find(({ id, name }) => [id, name.toLowerCase()].includes(wanted));
    if (repository) return repository;
    throw new Refusal(
      422,
      'There is at least one repository that does not exist or is not accessible to the parent installation.',
    );
  });
  const narrowed = only.length > 0 ? only : undefined;
  const token = request.credentials.issue(organisation, { ...permissions, metadata: 'read' }, narrowed);
  return created({
    token: token.value,
    expires_at: request.world.timestamp(token.expiresAt),
    permissions: token.permissions,
    repository_selection: 'selected',
    repositories: narrowed?.map(repositoryJson),
  });
}

export const installationRoutes: Route[] = [
  appRoute('GET /app', ({ world }) => ok({ ...appJson(world), installations_count: installed(world).length })),
  appRoute('GET /app/installations', (request) =>
    paged(request, installed(request.world), (page) => page.map(installationJson)),
  ),
  appRoute('POST /app/installations/{installation_id}/access_tokens', issueToken),
  appRoute('GET /orgs/{org}/installation', ({ world, param }) => {
    const organisation = world.organisations.get(param('org').toLowerCase());
    return ok(installationJson(found(organisation?.installationId !== undefined && organisation)));
  }),
  appRoute('GET /repos/{owner}/{repo}/installation', ({ world, param }) => {
    const repository = world.repository(`${param('owner')}/${param('repo')}`);
    return ok(installationJson(found(repository?.installationId !== undefined && repository.organisation)));
  }),
  installationRoute('GET /installation/repositories', (request, token) => {
    const all = token.repositories;
    return paged(request, all, (page) => ({
      total_count: all.length,
      repository_selection: 'selected',
      repositories: page.map(repositoryJson),
    }));
  }),
];
