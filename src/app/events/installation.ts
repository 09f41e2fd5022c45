import type { Probot } from 'probot';
import { work } from '../jobs/job.js';
import { removeCache } from '../jobs/remove-cache.js';
import type { Submit } from './event.js';

export function onInstallation(probot: Probot, submit: Submit): void {
  probot.on(['installation.deleted', 'installation.suspend'], ({ id, payload }) =>
    submit(id, work(removeCache, { installation: payload.installation.id })),
  );
}
