import { eventCommitJson } from '../payloads/commit.js';
import type { PullRequest } from './pull-request.js';

/** An entry in the merge queue. Its check belongs on `headSha`. */
export class MergeGroup {
  readonly headSha: string;
  readonly headRef: string;

  constructor(
    readonly pull: PullRequest,
    readonly baseSha: string,
    user: string,
  ) {
    this.headSha = pull.mergeCommit(baseSha);
    this.headRef = `refs/heads/gh-readonly-queue/${pull.base}/pr-${pull.number}-${baseSha}`;
    pull.repository.moveRef(this.headRef, this.headSha, 'github-merge-queue[bot]');
    this.#emit(user, { action: 'checks_requested' });
  }

  #emit(user: string, fields: object): void {
    const { repository, base } = this.pull;
    repository.emit('merge_group', user, () => ({
      ...fields,
      merge_group: {
        head_sha: this.headSha,
        head_ref: this.headRef,
        base_sha: this.baseSha,
        base_ref: `refs/heads/${base}`,
        head_commit: eventCommitJson(repository.head(this.headSha)),
      },
    }));
  }
}
