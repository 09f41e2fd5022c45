import type { CheckRun } from '../model/check-run.js';
import type { CheckSuite } from '../model/check-suite.js';
import { appJson } from './account.js';
import { eventCommitJson } from './commit.js';
import { apiUrl, webUrl } from './repository.js';

/** Empty for a fork's commit and for the merge queue's. */
function pullsOf({ repository, headSha }: CheckSuite) {
  const repo = { id: repository.id, name: repository.name, url: apiUrl(repository) };
  return repository.pulls
    .filter((pull) => pull.state === 'open' && pull.source === repository && pull.headSha === headSha)
    .map((pull) => ({
      id: pull.id,
      number: pull.number,
      url: `${repo.url}/pulls/${pull.number}`,
      head: { ref: pull.head, sha: pull.headSha, repo },
      base: { ref: pull.base, sha: pull.baseSha, repo },
    }));
}

export function checkSuiteJson(suite: CheckSuite) {
  const { repository, headSha, latest } = suite;
  const branch = [...repository.git.refs].find(([ref, sha]) => sha === headSha && ref.startsWith('refs/heads/'));
  const finished = latest.length > 0 && latest.every((run) => run.conclusion);
  const started = latest.length > 0 ? 'in_progress' : 'queued';
  return {
    id: suite.id,
    node_id: `CS_${suite.id}`,
    head_branch: branch?.[0].slice('refs/heads/'.length) ?? null,
    head_sha: headSha,
    status: finished ? 'completed' : started,
    conclusion: finished ? (latest.find((run) => run.conclusion !== 'success')?.conclusion ?? 'success') : null,
    pull_requests: pullsOf(suite),
    app: appJson(repository.world),
    latest_check_runs_count: latest.length,
    head_commit: eventCommitJson(repository.head(headSha)),
  };
}

/** Buttons and annotations cannot be read back from here, as on GitHub. */
export function checkRunJson(run: CheckRun) {
  const { repository } = run.suite;
  const { head_commit, ...suite } = checkSuiteJson(run.suite);
  const url = `${apiUrl(repository)}/check-runs/${run.id}`;
  return {
    id: run.id,
    node_id: `CR_${run.id}`,
    name: run.name,
    head_sha: run.headSha,
    external_id: run.externalId,
    url,
    html_url: `${webUrl(repository)}/runs/${run.id}`,
    details_url: run.detailsUrl,
    status: run.status,
    conclusion: run.conclusion,
    started_at: run.startedAt,
    completed_at: run.completedAt,
    output: {
      title: run.title,
      summary: run.summary,
      text: run.text,
      annotations_count: run.annotations.length,
      annotations_url: `${url}/annotations`,
    },
    check_suite: suite,
    app: suite.app,
    pull_requests: suite.pull_requests,
  };
}
