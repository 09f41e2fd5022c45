import { generateKeyPairSync, type KeyObject, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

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

/** Registered from the project's own manifest, so that a permission or event missing there fails a test. */
export function createApp(options: AppOptions = {}): App {
  const manifest = parse(readFileSync(new URL('../../../app.yml', import.meta.url), 'utf8'));
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  return {
    id: 4242,
    slug: 'holdfast',
    clientId: `Iv23li${randomBytes(7).toString('hex')}`,
    privateKey: privateKey.export({ type: 'pkcs1', format: 'pem' }).toString(),
    publicKey,
    webhookSecret: randomBytes(20).toString('hex'),
    permissions: manifest.default_permissions,
    events: manifest.default_events,
    ...options,
  };
}

export function allows(permissions: Permissions, name: string, level: string): boolean {
  const levels = ['read', 'write', 'admin'];
  return levels.indexOf(permissions[name] ?? '') >= levels.indexOf(level);
}
