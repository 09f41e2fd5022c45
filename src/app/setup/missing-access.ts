import { readManifest } from './manifest.js';

/** The reply of GET /app. An installation has the same two fields. */
export interface GrantedAccess {
  permissions?: Record<string, string | undefined>;
  events?: readonly string[];
}

export interface MissingAccess {
  /** Each with the level that is needed, as in `checks: write`. */
  permissions: string[];
  events: string[];
}

const LEVELS: readonly (string | undefined)[] = ['read', 'write', 'admin'];

/** What app.yml asks for and the registered App lacks. */
export function missingAccess(granted: GrantedAccess): MissingAccess {
  const manifest = readManifest();
  return {
    permissions: Object.entries(manifest.default_permissions)
      .filter(([name, needed]) => LEVELS.indexOf(granted.permissions?.[name]) < LEVELS.indexOf(needed))
      .map(([name, needed]) => `${name}: ${needed}`),
    events: manifest.default_events.filter((event) => !granted.events?.includes(event)),
  };
}
