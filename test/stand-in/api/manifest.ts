import { randomBytes } from 'node:crypto';
import { created, found, Refusal, type Reply } from '../http/reply.js';
import type { Request, Route } from '../http/route.js';
import { flag, list, record, shape, text } from '../http/shape.js';
import type { Permissions } from '../model/app.js';
import { appJson } from '../payloads/account.js';

const CODE_LIFETIME_MS = 3_600_000;

interface Manifest {
  redirect_url: string;
  default_permissions?: Permissions;
  default_events?: string[];
}

const address = { ...text, pattern: '^https?://[^/\\s]+' };
const form = shape<{ manifest: string; state?: string }>(record({ manifest: text, state: text }, ['manifest']));
const manifestFields = shape<Manifest>(
  record(
    {
      name: { ...text, maxLength: 34 },
      url: address,
      hook_attributes: record({ url: address, active: flag }, ['url']),
      redirect_url: address,
      public: flag,
      default_permissions: { type: 'object', additionalProperties: { enum: ['read', 'write', 'admin'] } },
      default_events: list({ ...text, not: { enum: ['installation', 'installation_repositories'] } }),
    },
    ['url', 'redirect_url'],
  ),
);

function parseManifest(json: string): Manifest {
  try {
    return manifestFields(JSON.parse(json));
  } catch (error) {
    throw error instanceof SyntaxError ? new Refusal(422, 'The manifest is not JSON') : error;
  }
}

/** Posting the form stands for the owner pressing "Create": it redirects at once. The App keeps its id and key. */
export function manifestRoutes(): Route[] {
  const codes = new Map<string, { manifest: Manifest; expiresAt: number }>();

  function register({ body, query, world }: Request): Reply {
    const { manifest: json, state = query('state') } = form(body);
    const manifest = parseManifest(json);
    const code = randomBytes(20).toString('hex');
    codes.set(code, { manifest, expiresAt: world.now() + CODE_LIFETIME_MS });
    const location = new URL(manifest.redirect_url);
    location.searchParams.set('code', code);
    if (state) location.searchParams.set('state', state);
    return { status: 302, headers: { location: location.href } };
  }

  function convert({ param, world }: Request): Reply {
    const pending = codes.get(param('code'));
    codes.delete(param('code'));
    const { manifest } = found(pending && world.now() < pending.expiresAt && pending);
    const { app } = world;
    app.permissions = { metadata: 'read', ...manifest.default_permissions };
    app.events = manifest.default_events ?? [];
    const secrets = {
      pem: app.privateKey,
      webhook_secret: app.webhookSecret,
      client_secret: randomBytes(20).toString('hex'),
    };
    return created({ ...appJson(world), ...secrets });
  }

  return [
    { name: 'POST /settings/apps/new', access: 'anyone', form: true, handle: register },
    { name: 'POST /organizations/{org}/settings/apps/new', access: 'anyone', form: true, handle: register },
    { name: 'POST /app-manifests/{code}/conversions', access: 'anyone', handle: convert },
  ];
}
