import type { IncomingHttpHeaders } from 'node:http';
import type { Repository } from '../model/repository.js';
import type { World } from '../model/world.js';
import type { Credentials, Token } from './credentials.js';
import { Refusal, type Reply } from './reply.js';

export interface Request {
  world: World;
  credentials: Credentials;
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: unknown;
  param(name: string): string;
  query(name: string): string | undefined;
}

export interface Route {
  /** As in GitHub's reference: `GET /repos/{owner}/{repo}`. `{+name}` may hold slashes. */
  name: string;
  access: 'anyone' | 'app' | 'installation';
  /** The body is an HTML form's, not JSON. */
  form?: boolean;
  handle(request: Request): Reply;
}

export function appRoute(name: string, handle: Route['handle']): Route {
  return { name, access: 'app', handle };
}

export function installationRoute(name: string, handle: (request: Request, token: Token) => Reply): Route {
  return {
    name,
    access: 'installation',
    handle: (request) => handle(request, request.credentials.token(request.headers)),
  };
}

/** `name` leaves out `/repos/{owner}/{repo}`. `needs` is as for `Token.require`. */
export function repositoryRoute(
  name: string,
  needs: string,
  handle: (request: Request, repository: Repository, token: Token) => Reply,
): Route {
  const [method, path = ''] = name.split(' ');
  return installationRoute(`${method} /repos/{owner}/{repo}${path}`, (request, token) => {
    const repository = token.repository(`${request.param('owner')}/${request.param('repo')}`);
    token.require(needs);
    if (method !== 'GET') requireWritable(repository);
    return handle(request, repository, token);
  });
}

export function requireWritable(repository: Repository): void {
  if (repository.archived) throw new Refusal(403, 'Repository was archived so is read-only.');
}

export function routeFinder(routes: Route[]) {
  const patterns = routes.map((route) => {
    const source = route.name.replace(/\{\+(\w+)\}/g, '(?<$1>.*)').replace(/\{(\w+)\}/g, '(?<$1>[^/]+)');
    return { route, pattern: new RegExp(`^${source}$`) };
  });
  return (method: string, path: string) => {
    for (const { route, pattern } of patterns) {
      const match = pattern.exec(`${method} ${path}`);
      if (match) return { route, params: match.groups ?? {} };
    }
    return undefined;
  };
}
