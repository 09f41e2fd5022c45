import { checkSuiteJson } from '../payloads/check.js';
import type { CheckRun } from './check-run.js';
import type { Repository } from './repository.js';
import { DEFAULT_USER } from './world.js';

export class CheckSuite {
  readonly id: number;
  /** Oldest first. */
  readonly runs: CheckRun[] = [];

  constructor(
    readonly repository: Repository,
    readonly headSha: string,
  ) {
    this.id = repository.world.nextId();
  }

  /** The newest run of each name, which is what a pull request shows. */
  get latest(): CheckRun[] {
    return this.runs.filter((run) => run === this.runs.findLast((other) => other.name === run.name));
  }

  /** Presses "Re-run all checks". */
  rerun(user = DEFAULT_USER): void {
    this.announce('rerequested', user);
  }

  announce(action: 'requested' | 'rerequested' | 'completed', user: string): void {
    this.repository.emit('check_suite', user, () => ({ action, check_suite: checkSuiteJson(this) }));
  }
}
