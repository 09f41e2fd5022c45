import { onTestFinished, vi } from 'vitest';
import { rolloutCommand } from '../../../src/cli/commands/rollout.js';
import { isWrite } from '../../stand-in/http/call.js';
import { startGitHub } from '../../stand-in/index.js';
import { runCommand } from '../../support/run-command.js';
import { scratchFile, scratchFolder } from '../../support/scratch.js';

/** The stand-in with one organisation, and `holdfast rollout` pointed at it. */
export async function scene(options = {}, organisation = {}) {
  const github = await startGitHub(options);
  onTestFinished(() => github.close());
  const env = {
    APP_ID: String(github.app.id),
    PRIVATE_KEY: github.app.privateKey,
    GITHUB_API_URL: github.url,
    HOLDFAST_DATA_DIR: scratchFolder(),
  };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
  return {
    github,
    env,
    acme: github.createOrganisation('acme', organisation),
    rollout: (command, policy, ...args) => {
      const candidate = policy === undefined ? [] : ['--org-policy', scratchFile(policy)];
      return runCommand(rolloutCommand(), command, '--org', 'acme', ...candidate, ...args);
    },
    /** Signing in is a POST too, and changes nothing. */
    writes: () => [
      ...github.calls.filter((call) => isWrite(call) && !call.route.endsWith('/access_tokens')),
      ...github.gitRequests.filter(({ path }) => path.includes('receive-pack')),
    ],
  };
}
