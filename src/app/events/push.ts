import type { Probot } from 'probot';
import { isPolicyPath } from '../../policy/loading.js';
import { POLICY_REPOSITORY } from '../github/organisation-policy.js';
import { work } from '../jobs/job.js';
import { recheckInstallation } from '../jobs/recheck-installation.js';
import { recheckRepository } from '../jobs/recheck-repository.js';
import type { Submit } from './event.js';

interface Push {
  readonly forced: boolean;
  readonly commits: readonly Partial<Record<'added' | 'modified' | 'removed', readonly string[]>>[];
}

/** A webhook lists no more commits than this. */
const MAX_COMMITS = 2048;

export function onPush(probot: Probot, submit: Submit): void {
  probot.on('push', async ({ id, payload }) => {
    const { repository, ref, created, deleted } = payload;
    const base = /^refs\/heads\/(.+)/.exec(ref)?.[1];
    const installation = payload.installation?.id;
    if (!base || !installation || deleted || !mayChangePolicy(payload)) return;
    if (repository.name === POLICY_REPOSITORY && base === repository.default_branch) {
      await submit(id, work(recheckInstallation, { installation }, 'background'));
    } else if (!created) {
      await submit(id, work(recheckRepository, { installation, fullName: repository.full_name, base }, 'background'));
    }
  });
}

/** A force-push does not list what it took away. */
function mayChangePolicy({ forced, commits }: Push): boolean {
  const paths = commits.flatMap(({ added = [], modified = [], removed = [] }) => [...added, ...modified, ...removed]);
  return forced || commits.length >= MAX_COMMITS || paths.some(isPolicyPath);
}
