/** One request to the REST or GraphQL API. */
export interface Call {
  method: string;
  /** With its query. */
  path: string;
  /** As in GitHub's reference, such as `PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}`. */
  route: string;
  body: unknown;
  /** Undefined when it was made as the App, or with no valid token. */
  installationId?: number;
  /** Milliseconds since 1970. */
  at: number;
  /** 0 until it is answered, and when the connection was dropped. */
  status: number;
  /** Why it was refused. */
  refusal?: string;
  /** The kind of fault that was injected. */
  fault?: string;
}

/** A `route`, a pattern tested against `METHOD /path?query`, or a predicate. */
export type CallMatch = string | RegExp | ((call: Call) => boolean);

export function matches(match: CallMatch, call: Call): boolean {
  if (typeof match === 'string') return call.route === match;
  return match instanceof RegExp ? `${call.method} ${call.path}`.search(match) >= 0 : match(call);
}

export function isWrite({ method, route, body }: Call): boolean {
  if (route !== 'POST /graphql') return method !== 'GET';
  return /^\s*mutation\b/.test(String((body as { query?: unknown } | null)?.query));
}
