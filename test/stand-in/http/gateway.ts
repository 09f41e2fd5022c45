import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { World } from '../model/world.js';
import type { Call } from './call.js';
import type { Credentials } from './credentials.js';
import type { Faults } from './faults.js';
import { GIT_PATH, runHttpBackend } from './git-transport.js';
import type { RateLimits } from './rate-limits.js';
import { found, Refusal, type Reply } from './reply.js';
import { type Route, routeFinder } from './route.js';

/** Takes each request through faults, credentials and rate limits to its handler, and logs it. */
export class Gateway {
  readonly calls: Call[] = [];
  readonly gitRequests: Call[] = [];
  /** Faults of the stand-in itself, and errors thrown by hooks. */
  readonly errors: unknown[] = [];
  readonly #findRoute;

  constructor(
    private readonly world: World,
    private readonly credentials: Credentials,
    private readonly limits: RateLimits,
    private readonly faults: Faults,
    routes: Route[],
  ) {
    this.#findRoute = routeFinder(routes);
  }

  async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    // A client that died while sending is owed nothing.
    const input = await buffer(request).catch(() => undefined);
    if (!input) return;
    const { method = 'GET', url: path = '/' } = request;
    const call: Call = { method, path, route: 'unknown', body: undefined, at: Date.now(), status: 0 };
    const url = new URL(this.world.url + path);
    const git = GIT_PATH.exec(url.pathname);
    (git ? this.gitRequests : this.calls).push(call);
    const answer = git ? this.#git(call, request, input, git) : this.#api(call, request, input, url);
    const reply = await answer.catch((error) => this.#refuse(call, error));
    call.status = reply?.status ?? 0;
    if (reply) send(response, reply, !git && call.installationId ? this.limits.headers(call) : {});
    else response.destroy();
    this.world.events.emit('activity');
  }

  async #api(call: Call, { headers }: IncomingMessage, input: Buffer, url: URL): Promise<Reply | undefined> {
    const { world, credentials } = this;
    if (!headers['user-agent']) throw new Refusal(403, 'Please make sure your request has a User-Agent header.');
    // Enterprise Server has the same API under a prefix, with GraphQL beside it and not below it.
    const path = url.pathname.replace(/^\/api\/v3(?!\/graphql)|^\/api(?=\/graphql$)/, '');
    const { route, params } = found(this.#findRoute(call.method, path), 'Not Found (the stand-in has no such route)');
    call.route = route.name.replace('{+', '{');
    call.body = route.form ? Object.fromEntries(new URLSearchParams(input.toString())) : parseBody(input);
    if (route.access === 'app') credentials.requireApp(headers);
    if (route.access === 'installation') call.installationId = credentials.token(headers).installationId;
    if (route.access !== 'anyone') this.limits.admit(call);
    const param = (name: string) => decodeURIComponent(params[name] ?? '');
    const query = (name: string) => url.searchParams.get(name) ?? undefined;
    const { method, body } = call;
    return this.#withFaults(call, () => route.handle({ world, credentials, method, url, headers, body, param, query }));
  }

  async #git(call: Call, request: IncomingMessage, input: Buffer, [, name = '', endpoint = '']: string[]) {
    call.route = 'git';
    const token = this.credentials.gitToken(request.headers);
    call.installationId = token.installationId;
    const repository = token.repository(name, 'Repository not found.');
    token.require('contents=read');
    if (!call.path.endsWith('git-upload-pack')) throw new Refusal(403, 'The stand-in serves fetches only.');
    return this.#withFaults(call, () => runHttpBackend(repository, endpoint, request, input));
  }

  /** Gives no reply when the connection is to be dropped. */
  async #withFaults(call: Call, handle: () => Reply | Promise<Reply>): Promise<Reply | undefined> {
    const fault = await this.faults.meet(call);
    if (!fault) return handle();
    if (fault === 'retry-after') throw this.limits.orderWait(call, this.faults.retryAfterSeconds);
    if (typeof fault === 'object') throw new Refusal(fault.status, fault.message ?? 'Injected fault', fault);
    try {
      if (fault.endsWith('-after')) await handle();
    } catch (error) {
      this.#refuse(call, error);
    }
    return fault.startsWith('502') ? { status: 502, body: { message: 'Server Error' } } : undefined;
  }

  #refuse(call: Call, error: unknown): Reply {
    if (error instanceof URIError) return this.#refuse(call, new Refusal(400, 'The path is wrongly encoded'));
    if (!(error instanceof Refusal)) {
      this.errors.push(error);
      return { status: 500, body: { message: `The stand-in failed: ${error}` } };
    }
    call.refusal = error.message;
    if (call.route !== 'git') return error.reply;
    const headers = { 'content-type': 'text/plain', 'www-authenticate': 'Basic realm="GitHub"' };
    return { status: error.status, headers, body: Buffer.from(error.message) };
  }
}

function parseBody(input: Buffer): unknown {
  try {
    return input.length > 0 ? JSON.parse(input.toString()) : {};
  } catch {
    throw new Refusal(400, 'Problems parsing JSON');
  }
}

function send(response: ServerResponse, { status, body, headers }: Reply, extra: Reply['headers']): void {
  response.writeHead(status, { 'content-type': 'application/json; charset=utf-8', ...extra, ...headers });
  response.end(Buffer.isBuffer(body) ? body : JSON.stringify(body));
}
