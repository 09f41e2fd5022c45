import { answerRequest } from './answer-request.js';
import { checkCommit } from './check-commit.js';
import type { JobKind } from './job.js';
import { recheckInstallation } from './recheck-installation.js';
import { recheckPull } from './recheck-pull.js';
import { recheckRepository } from './recheck-repository.js';
import { redeliver } from './redeliver.js';
import { removeCache } from './remove-cache.js';
import { sweepInstallation } from './sweep-installation.js';

export const JOB_KINDS: readonly JobKind<unknown>[] = [
  answerRequest,
  checkCommit,
  recheckInstallation,
  recheckPull,
  recheckRepository,
  redeliver,
  removeCache,
  sweepInstallation,
];
