import type { CheckRequest } from '../engine/request.js';
import { workTreeSnapshot } from '../snapshot/disk.js';
import { Repository } from '../snapshot/repository.js';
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
  const [tipId, headId, root] = await Promise.all([
    options.base === undefined ? repository.defaultBranch() : repository.resolve(options.base),
    repository.resolve(options.head ?? 'HEAD'),
    repository.workTreeRoot(),
  ]);
  const [base, tip, head] = await Promise.all([
    repository.mergeBase(tipId, headId).then((id) => repository.snapshot(id)),
    repository.snapshot(tipId),
    options.head === undefined && root ? workTreeSnapshot(repository, root) : repository.snapshot(headId),
  ]);
  return { base, tip, head, root, policy: policyInputs(options, root ?? directory) };
}
