import { afterAll, afterEach, beforeAll, onTestFinished } from 'vitest';
import { libraryFiles } from '../../examples/demo/library.js';
import { type CheckRun, type GitHub, type GitHubOptions, type Repository, startGitHub } from '../stand-in/index.js';
import type { OrganisationOptions } from '../stand-in/model/organisation.js';
import type { RepositoryOptions } from '../stand-in/model/repository.js';
import { AppProcess, type Settings } from './app-process.js';

export const POLICY = '.github/holdfast.yml';
const QUICK = { HOLDFAST_RETRY_MS: '20', HOLDFAST_WORKERS: '1', HOLDFAST_SWEEP_SECONDS: '0' };

/** The stand-in and the App. */
export class World {
  github!: GitHub;
  app!: AppProcess;
  #organisations = 0;

  async open(settings: Settings = {}, options: GitHubOptions = {}) {
    this.github = await startGitHub(options);
    this.app = new AppProcess(this.github, { ...QUICK, ...settings });
    return this;
  }

  /** The example repository, in an organisation and installation of its own, so that no test leans on another. */
  library(options: RepositoryOptions = {}, organisation: OrganisationOptions = {}): Repository {
    return this.github
      .createOrganisation(`org-${++this.#organisations}`, organisation)
      .createRepository('data', { ...options, files: { ...libraryFiles(), ...options.files } });
  }

  /** Resolves once every webhook is answered and the App has no job left. */
  async idle() {
    await this.github.webhooks.settled();
    while (
      !/state="waiting"} 0\n.*state="running"} 0\n|state="running"} 0\n.*state="waiting"} 0\n/.test(
        await this.metrics(),
      )
    ) {
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }

  async metrics() {
    return (await fetch(`${this.app.url}/metrics`)).text();
  }

  async close() {
    await this.app.dispose();
    await this.github.close();
  }
}

/** One running App for all of a file's tests. */
export function sharedWorld(settings: Settings = {}): World {
  const world = new World();
  beforeAll(async () => (await world.open(settings)).app.start());
  afterEach(async () => {
    world.github.faults.clear();
    await world.idle();
    world.github.calls.length = 0;
    world.github.gitRequests.length = 0;
  });
  afterAll(() => world.close());
  return world;
}

/** For one test, which starts the App itself. */
export async function ownWorld(settings: Settings = {}, options: GitHubOptions = {}): Promise<World> {
  const world = await new World().open(settings, options);
  onTestFinished(() => world.close());
  return world;
}

export function rulesOf(run: CheckRun): (string | undefined)[] {
  return [...new Set(run.annotations.map(({ title }) => title))].sort();
}

/** So many contracts, before and after each loses a column. */
export function manyContracts(count: number): { before: Record<string, string>; after: Record<string, string> } {
  const files = (columns: string[]) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, index) => [
        `products/p${index}.yaml`,
        [
          'apiVersion: csa.microsoft.com/v1',
          'kind: DataProductContract',
          `metadata: { name: shelf.p${index}, domain: shelf, owner: a@example.org, version: "1.0.0" }`,
          'schema:',
          '  columns:',
          ...columns.map((name) => `    - { name: ${name}, type: string, nullable: false }`),
          '',
        ].join('\n'),
      ]),
    );
  return { before: files(['id', 'note']), after: files(['id']) };
}
