import { installationEvent } from '../payloads/installation.js';
import type { Permissions } from './app.js';
import { Repository, type RepositoryOptions } from './repository.js';
import type { World } from './world.js';

export interface PropertyDefinition {
  property_name: string;
  value_type: 'string' | 'single_select' | 'multi_select' | 'true_false';
  required?: boolean;
  default_value?: string | string[] | null;
  allowed_values?: string[] | null;
  /** `org_and_repo_actors` lets a repository's admins set the value themselves. */
  values_editable_by?: 'org_actors' | 'org_and_repo_actors' | null;
}

export interface OrganisationOptions {
  /** What this installation has accepted, if not all that the App asks for. */
  permissions?: Permissions;
  properties?: PropertyDefinition[];
}

/** An organisation, and the App's installation on it. */
export class Organisation {
  /** Undefined once the App is uninstalled. */
  installationId: number | undefined;
  suspended = false;
  readonly permissions: Permissions;
  readonly properties: PropertyDefinition[];
  /** The repositories that the installation was given. */
  readonly selected = new Set<Repository>();

  constructor(
    readonly world: World,
    readonly login: string,
    options: OrganisationOptions,
  ) {
    this.permissions = { ...(options.permissions ?? world.app.permissions), metadata: 'read' };
    this.properties = options.properties ?? [];
    world.organisations.set(login.toLowerCase(), this);
    this.installationId = world.nextId();
    this.#emit('installation', 'created');
  }

  /** Makes a repository and, unless `selected` is false, adds it to the installation. */
  createRepository(name: string, options: RepositoryOptions & { selected?: boolean } = {}): Repository {
    const repository = new Repository(this.world, this.login, name, options);
    if (options.selected !== false) this.addRepositories(repository);
    return repository;
  }

  addRepositories(...repositories: Repository[]): void {
    for (const repository of repositories) this.selected.add(repository);
    this.#emit('installation_repositories', 'added', repositories);
  }

  removeRepositories(...repositories: Repository[]): void {
    for (const repository of repositories) this.selected.delete(repository);
    this.#emit('installation_repositories', 'removed', repositories);
  }

  /** Its tokens stop working at once. */
  uninstall(): void {
    this.#emit('installation', 'deleted');
    this.installationId = undefined;
  }

  suspend(suspended = true): void {
    this.suspended = suspended;
    this.#emit('installation', suspended ? 'suspend' : 'unsuspend');
  }

  #emit(name: string, action: string, repositories = [...this.selected]): void {
    if (!this.installationId) return;
    this.world.webhooks.emit(name, this.installationId, () => installationEvent(this, action, repositories));
  }
}
