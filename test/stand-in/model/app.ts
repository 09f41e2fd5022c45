import { generateKeyPairSync, type KeyObject, randomBytes } from 'node:crypto';

export type Permissions = Record<string, 'read' | 'write' | 'admin'>;

export interface App {
  id: number;
  slug: string;
  clientId: string;
  /** PKCS#1 PEM, as GitHub hands it out. */
  privateKey: string;
  publicKey: KeyObject;
  webhookSecret: string;
  permissions: Permissions;
  events: string[];
}

export type AppOptions = Partial<Pick<App, 'id' | 'slug' | 'webhookSecret' | 'permissions' | 'events'>>;

export function createApp(options: AppOptions = {}): App {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  return {
    id: 4242,
    slug: 'holdfast',
    clientId: `Iv23li${randomBytes(7).toString('hex')}`,
    privateKey: privateKey.export({ type: 'pkcs1', format: 'pem' }).toString(),
    publicKey,
    webhookSecret: randomBytes(20).toString('hex'),
    permissions: {
      checks: 'write',
      contents: 'write',
      pull_requests: 'write',
      issues: 'read',
      merge_queues: 'read',
      metadata: 'read',
      organization_custom_properties: 'read',
    },
    events: ['check_run', 'check_suite', 'issue_comment', 'merge_group', 'pull_request', 'push'],
    ...options,
  };
}

export function allows(permissions: Permissions, name: string, level: string): boolean {
  const levels = ['read', 'write', 'admin'];
  return levels.indexOf(permissions[name] ?? '') >= levels.indexOf(level);
}
