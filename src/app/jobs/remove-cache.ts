import type { JobContext, JobKind } from './job.js';

export interface Removal {
  readonly installation: number;
  /** Without one, the whole installation goes. */
  readonly repositoryId?: number;
}

export const removeCache: JobKind<Removal> = {
  name: 'remove-cache',
  place: ({ installation, repositoryId = 'all' }) => ({ key: `${installation}/${repositoryId}`, installation }),

  async run({ installation, repositoryId }: Removal, { cache, github, sweepState, log }: JobContext): Promise<void> {
    if (repositoryId === undefined) {
      github.forget(installation);
      await Promise.all([cache.removeInstallation(installation), sweepState.remove(installation)]);
    } else {
      await cache.removeRepository({ installation, id: repositoryId });
    }
    log.info({ repositoryId }, 'Removed from the git cache');
  },
};
