import { check } from '../../engine/check.js';
import { couldBeGoverned } from '../../engine/governed.js';
import type { Grant } from '../../engine/request.js';
import type { Result } from '../../engine/result.js';
import type { PolicyInputs } from '../../policy/inputs.js';
import { changedPaths } from '../../snapshot/snapshot.js';
import type { Checkout, Workspace } from './workspace.js';

export interface CheckInput {
  readonly checkout: Checkout;
  readonly head: string;
  readonly tip: string;
  /** Saves a git process where GitHub has named it already. */
  readonly mergeBase: string | undefined;
  readonly policy: PolicyInputs;
  readonly grants?: readonly Grant[];
}

/** Null where no changed path could be governed, as when GitHub's list of files says so. */
export async function checkTask(input: CheckInput, workspace: Workspace): Promise<Result | null> {
  const repository = await workspace.open(input.checkout, input.head);
  const mergeBase = input.mergeBase ?? (await repository.mergeBase(input.tip, input.head));
  const [base, head] = await Promise.all([repository.snapshot(mergeBase), repository.snapshot(input.head)]);
  if (!changedPaths(base, head).some((path) => couldBeGoverned(path))) return null;
  const tip = await repository.snapshot(input.tip);
  return check({ base, head, tip, policy: input.policy, grants: input.grants, cache: workspace.sources });
}
