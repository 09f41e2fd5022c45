import { type Cursor, Sweep } from '../sweep/sweep.js';
import { checkCommit } from './check-commit.js';
import { type JobContext, type JobKind, work } from './job.js';

/** Finds open pull requests with no finished check. It stops at its budget of calls, and the next goes on from there. */
export const sweepInstallation: JobKind<number> = {
  name: 'sweep-installation',
  place: (installation) => ({ key: String(installation), installation }),

  async run(installation: number, context: JobContext): Promise<void> {
    const { sweepState, log } = context;
    const sweep = new Sweep(installation, await sweepState.read<Cursor>(installation), context);
    let found = 0;
    try {
      for await (const commit of sweep.unchecked()) {
        await context.submit(work(checkCommit, commit, 'background'));
        found++;
      }
    } finally {
      await sweepState.write(installation, sweep.cursor);
    }
    log.info({ found, calls: sweep.calls }, 'Swept');
  },
};
