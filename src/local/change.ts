import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { CheckRequest } from '../engine/request.js';
import { workTreeSnapshot } from '../snapshot/disk.js';
import { snapshotBeside } from '../snapshot/history.js';
import { Repository } from '../snapshot/repository.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { type LocalOptions, policyInputs } from './options.js';

export interface ChangeOptions extends LocalOptions {
  /** Default: the default branch. */
  readonly base?: string;
  /** Default: the working tree, or HEAD in a bare repository. */
  readonly head?: string;
}

export interface LocalChange extends CheckRequest {
  /** The work tree's top folder. A bare repository has none. */
  readonly root: string | undefined;
}

/** The change from the merge base to head, in a repository on this machine. */
export async function openChange(options: ChangeOptions): Promise<LocalChange> {
  const directory = options.repo ?? '.';
  const repository = new Repository(directory, { onMissing: options.onMissing });
  const [tipId, headId, parentId, root] = await Promise.all([
    options.base === undefined ? repository.defaultBranch() : repository.resolve(options.base),
    repository.resolve(options.head ?? 'HEAD'),
    repository.firstParent(options.head ?? 'HEAD'),
    // With a head given, the root only names the repository, and asking git would start one more process.
    options.head === undefined ? repository.workTreeRoot() : nearestWorkTree(directory),
  ]);
  const listed = repository.snapshot(tipId);
  const fromTip = (id: string): Promise<Snapshot> => snapshotBeside(repository, id, tipId);
  const [tip, base, head] = await Promise.all([
    listed,
    // One commit on the tip, or the merge that CI checks out: no git need be started to find where they part.
    parentId === tipId ? listed : repository.mergeBase(tipId, headId).then(fromTip),
    options.head === undefined && root ? workTreeSnapshot(repository, root) : fromTip(headId),
  ]);
  return { base, tip, head, root, policy: policyInputs(options, root ?? directory) };
}

function nearestWorkTree(directory: string): string | undefined {
  const isBare = existsSync(join(directory, 'HEAD')) && existsSync(join(directory, 'objects'));
  for (let folder = resolve(directory); !isBare && folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) return folder;
  }
  return undefined;
}
