import type { Probot } from 'probot';
import { work } from '../jobs/job.js';
import { recheckInstallation } from '../jobs/recheck-installation.js';
import { removeCache } from '../jobs/remove-cache.js';
import type { Submit } from './event.js';

export function onInstallation(probot: Probot, submit: Submit): void {
  probot.on(['installation.created', 'installation.unsuspend'], ({ id, payload }) =>
    submit(id, work(recheckInstallation, { installation: payload.installation.id }, 'background')),
  );
  probot.on(['installation.deleted', 'installation.suspend'], ({ id, payload }) =>
    submit(id, work(removeCache, { installation: payload.installation.id })),
  );
}
