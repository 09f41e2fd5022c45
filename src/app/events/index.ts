import { onCheckRun } from './check-run.js';
import { onCheckSuite } from './check-suite.js';
import type { Listener } from './event.js';
import { onInstallation } from './installation.js';
import { onInstallationRepositories } from './installation-repositories.js';
import { onIssueComment } from './issue-comment.js';
import { onMergeGroup } from './merge-group.js';
import { onPullRequest } from './pull-request.js';
import { onPush } from './push.js';

export const EVENTS: readonly Listener[] = [
  onCheckRun,
  onCheckSuite,
  onInstallation,
  onInstallationRepositories,
  onIssueComment,
  onMergeGroup,
  onPullRequest,
  onPush,
];
