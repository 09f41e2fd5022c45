import type { Probot } from 'probot';
import { type RepositoryPayload, type RepositoryRef, repositoryRef } from '../github/repository-ref.js';
import type { Work } from '../jobs/job.js';

/** Resolves once the job is stored durably. */
export type Submit = (delivery: string, work: Work) => Promise<void>;

/** Turns one kind of webhook into jobs. It makes no call to GitHub, since GitHub is waiting for the answer. */
export type Listener = (probot: Probot, submit: Submit) => void;

export function repositoryOf(payload: {
  readonly installation?: { readonly id: number };
  readonly repository?: RepositoryPayload;
}): RepositoryRef {
  if (payload.installation && payload.repository) return repositoryRef(payload.installation.id, payload.repository);
  throw Object.assign(new Error("The webhook names no installation or repository. Is it the App's own?"), {
    status: 400,
  });
}
