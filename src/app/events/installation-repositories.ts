import type { Probot } from 'probot';
import { POLICY_REPOSITORY } from '../github/organisation-policy.js';
import { work } from '../jobs/job.js';
import { recheckInstallation } from '../jobs/recheck-installation.js';
import { recheckRepository } from '../jobs/recheck-repository.js';
import { removeCache } from '../jobs/remove-cache.js';
import type { Submit } from './event.js';

export function onInstallationRepositories(probot: Probot, submit: Submit): void {
  probot.on('installation_repositories', async ({ id, payload }) => {
    const installation = payload.installation.id;
    const { repositories_added: added, repositories_removed: removed } = payload;
    // The organisation's policy comes and goes with its repository.
    const rechecks = [...added, ...removed].some(({ name }) => name === POLICY_REPOSITORY)
      ? [work(recheckInstallation, { installation }, 'background')]
      : added.map(({ full_name: fullName }) => work(recheckRepository, { installation, fullName }, 'background'));
    const removals = removed
      .flatMap((repository) => repository.id ?? [])
      .map((repositoryId) => work(removeCache, { installation, repositoryId }));
    await Promise.all([...removals, ...rechecks].map((job) => submit(id, job)));
  });
}
