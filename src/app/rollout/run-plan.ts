import { basename, join, resolve } from 'node:path';
import type { PolicyText } from '../../policy/inputs.js';
import { loadGovernance } from '../../policy/loading.js';
import type { Progress } from '../../progress.js';
import { localFleet } from '../../rollout/plan/clones.js';
import type { Fleet } from '../../rollout/plan/fleet.js';
import { Journal } from '../../rollout/plan/journal.js';
import { planRollout } from '../../rollout/plan/plan.js';
import { reportFolder } from '../../rollout/plan/reports.js';
import type { Plan } from '../../rollout/plan/result.js';
import { repositories } from '../../rollout/wording.js';
import { UserError } from '../../user-error.js';
import { readEnvironment } from '../config.js';

export interface PlanRequest {
  readonly org?: string;
  /** A folder of clones, read in place of GitHub. */
  readonly repos?: string;
  readonly last: number;
  readonly envFile?: string;
  /** A folder for the reports. */
  readonly output?: string;
  /** The file that lets an interrupted run go on. */
  readonly progress?: string;
}

interface Listener {
  readonly progress: Progress;
  say(line: string): void;
}

/** Plans over an organisation's installation, or over a folder of clones. */
export async function runPlan(
  request: PlanRequest,
  candidate: PolicyText | undefined,
  { progress, say }: Listener,
): Promise<Plan> {
  const { org, repos, last, output } = request;
  const name = org ?? (repos === undefined ? undefined : basename(resolve(repos)));
  if (name === undefined) throw new UserError('Name an organisation with --org, or a folder of clones with --repos.');
  await loadGovernance(undefined, { organisation: candidate });
  const env = readEnvironment(request.envFile);
  const folder = resolve(env.HOLDFAST_DATA_DIR || '.holdfast', 'rollout');

  const planOver = async (fleet: Fleet): Promise<Plan> => {
    const write = output === undefined ? undefined : reportFolder(output);
    const journal = new Journal(request.progress ?? join(folder, `${encodeURIComponent(name.toLowerCase())}.jsonl`));
    const { plan, resumed } = await planRollout({ ...fleet, name }, { last, journal, progress });
    if (resumed > 0) say(`Took ${repositories(resumed)} from an earlier run.`);
    if (write) say(`Wrote ${write(plan).join(', ')}.`);
    if (plan.readiness.failed === 0) journal.discard();
    else say(`Could not read ${repositories(plan.readiness.failed)}. A second run keeps the rest, and tries again.`);
    return plan;
  };

  if (repos !== undefined) return planOver(await localFleet(repos, candidate));
  // Probot is slow to load, and a plan over clones has no use for it.
  const { withInstalledFleet } = await import('./installed-fleet.js');
  return withInstalledFleet({ org: name, env, candidate, cacheFolder: join(folder, 'git'), say }, planOver);
}
