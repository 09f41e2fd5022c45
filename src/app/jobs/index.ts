import { checkCommit } from './check-commit.js';
import type { JobKind } from './job.js';
import { redeliver } from './redeliver.js';
import { removeCache } from './remove-cache.js';
import { sweepInstallation } from './sweep-installation.js';

export const JOB_KINDS: readonly JobKind<unknown>[] = [checkCommit, redeliver, removeCache, sweepInstallation];
