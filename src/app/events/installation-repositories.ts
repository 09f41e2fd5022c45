import type { Probot } from 'probot';
import { work } from '../jobs/job.js';
import { removeCache } from '../jobs/remove-cache.js';
import type { Submit } from './event.js';

export function onInstallationRepositories(probot: Probot, submit: Submit): void {
  probot.on('installation_repositories.removed', async ({ id, payload }) => {
    const installation = payload.installation.id;
    const removed = payload.repositories_removed.flatMap((repository) => repository.id ?? []);
    await Promise.all(removed.map((repositoryId) => submit(id, work(removeCache, { installation, repositoryId }))));
  });
}
