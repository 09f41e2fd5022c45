import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Logger } from 'pino';
import { Git, type Launch } from '../../snapshot/git-process.js';
import { type CommandOptions, runGit, type Settings } from './command.js';
import { requestPack } from './pack-request.js';
import { authorisation, type Remote } from './remote.js';

const FETCH = ['fetch', '--quiet', '--no-tags', '--no-write-fetch-head', '--no-auto-gc', '--no-recurse-submodules'];
/** More blobs than this are likely to make too large a pack for a top-up. */
const MAX_TOP_UP = 500;

/** The commands that write to a bare, blobless clone. */
export class PartialClone {
  readonly packs: string;

  constructor(
    readonly directory: string,
    private readonly launch?: Launch,
    private readonly log?: Logger,
  ) {
    this.packs = join(directory, 'objects', 'pack');
  }

  /** Safe to repeat. */
  async create(): Promise<void> {
    await this.git(['init', '--quiet', '--bare']);
  }

  /** Commits and trees, with their history. */
  async fetch(remote: Remote, wanted: readonly string[], signal?: AbortSignal, extra: Settings = {}): Promise<void> {
    const settings = {
      ...extra,
      'remote.origin.url': remote.url,
      'http.extraHeader': `Authorization: ${authorisation(remote)}`,
    };
    const input = `${wanted.join('\n')}\n`;
    await this.git([...FETCH, '--filter=blob:none', '--stdin', 'origin'], { settings, signal, input });
  }

  /**
   * A small fetch by id, in one request and one process. Gives those of the wanted objects that arrived. Whatever
   * goes wrong, it gives none, and `fetch` is left to succeed or to name the cause.
   */
  async topUp(remote: Remote, wants: readonly string[], haves: readonly string[]): Promise<string[]> {
    try {
      const input = await requestPack(remote, wants, haves);
      const output = await this.git(['index-pack', '--stdin', '--promisor'], { input });
      const index = await readFile(join(this.packs, `pack-${output.trim().split('\t')[1]}.idx`));
      return wants.filter((id) => index.includes(id, 0, 'hex'));
    } catch (err) {
      this.log?.info({ err, directory: this.directory }, 'Falling back on git fetch');
      return [];
    }
  }

  /** One fetch for all of the blobs that are missing, and none if all are there. */
  async fetchBlobs(remote: Remote, ids: readonly string[]): Promise<void> {
    const listing = await new Git(this.directory, this.launch).catFile('--batch-check', [...new Set(ids)]);
    const missing = listing.toString('latin1').match(/^\w+(?= missing$)/gm);
    if (!missing) return;
    if (missing.length <= MAX_TOP_UP && (await this.topUp(remote, missing, [])).length === missing.length) return;
    // Were git to name the commits that it has, the server would take their blobs to be here too.
    await this.fetch(remote, missing, undefined, { 'fetch.negotiationAlgorithm': 'noop' });
  }

  async resolve(ref: string): Promise<string> {
    return (await this.git(['rev-parse', '--verify', ref])).trim();
  }

  async repack(signal: AbortSignal): Promise<void> {
    await this.git(['repack', '-a', '-d', '-q', '-n', '--no-write-bitmap-index'], { signal });
  }

  private git(args: readonly string[], options: CommandOptions = {}): Promise<string> {
    return runGit(this.directory, args, { ...options, launch: this.launch });
  }
}
