import { paged } from '../http/paging.js';
import { created, found, ok, Refusal, validationFailed } from '../http/reply.js';
import { type Request, type Route, repositoryRoute } from '../http/route.js';
import { filledText, list, record, shape, text, time } from '../http/shape.js';
import { CheckRun, type CheckRunFields } from '../model/check-run.js';
import type { Repository } from '../model/repository.js';
import { checkRunJson } from '../payloads/check.js';
import { namedCommit } from './commits.js';

const position = { type: 'integer', minimum: 1 };
const long = { ...text, maxBytes: 65_535 };

const annotation = record(
  {
    path: filledText,
    start_line: position,
    end_line: position,
    start_column: position,
    end_column: position,
    annotation_level: { enum: ['notice', 'warning', 'failure'] },
    message: { ...filledText, maxBytes: 65_536 },
    title: { ...text, maxLength: 255 },
    raw_details: { ...text, maxBytes: 65_536 },
  },
  ['path', 'start_line', 'end_line', 'annotation_level', 'message'],
);

const button = record(
  {
    label: { ...text, maxLength: 20 },
    description: { ...text, maxLength: 40 },
    identifier: { ...text, maxLength: 20 },
  },
  ['label', 'description', 'identifier'],
);

const fields = {
  name: filledText,
  // The other statuses are for GitHub Actions, and only GitHub may call a run stale.
  status: { enum: ['queued', 'in_progress', 'completed'] },
  conclusion: { enum: ['action_required', 'cancelled', 'failure', 'neutral', 'success', 'skipped', 'timed_out'] },
  external_id: text,
  details_url: { ...text, pattern: '^https?://' },
  started_at: time,
  completed_at: time,
  output: record({ title: text, summary: long, text: long, annotations: list(annotation, { maxItems: 50 }) }, [
    'title',
    'summary',
  ]),
  actions: list(button, { maxItems: 3 }),
};

const creation = shape<CheckRunFields & { head_sha: string }>(
  record({ ...fields, head_sha: text }, ['name', 'head_sha']),
);
const update = shape<CheckRunFields>(record(fields));

function consistent<T extends CheckRunFields>(body: T): T {
  if ((body.status === 'completed' || body.completed_at) && !body.conclusion) {
    throw new Refusal(422, 'Invalid request.\n\n"conclusion" wasn\'t supplied.');
  }
  for (const { start_line, end_line, start_column, end_column } of body.output?.annotations ?? []) {
    if (end_line < start_line) throw validationFailed('CheckRun', 'end_line must not be before start_line');
    if (start_line !== end_line && (start_column || end_column)) {
      throw validationFailed('CheckRun', 'Annotations support columns only on one line');
    }
    if (start_column && end_column && end_column < start_column) {
      throw validationFailed('CheckRun', 'end_column must not be before start_column');
    }
  }
  return body;
}

function namedRun({ param }: Request, repository: Repository): CheckRun {
  return found(repository.checkRuns.findLast((run) => String(run.id) === param('check_run_id')));
}

export const checkRunRoutes: Route[] = [
  repositoryRoute('POST /check-runs', 'checks=write', ({ body }, repository) => {
    const { head_sha, ...rest } = consistent(creation(body));
    if (!repository.git.history.find(head_sha)) throw new Refusal(422, `No commit found for SHA: ${head_sha}`);
    return created(checkRunJson(new CheckRun(repository.suite(head_sha), rest)));
  }),
  repositoryRoute('PATCH /check-runs/{check_run_id}', 'checks=write', (request, repository) => {
    const run = namedRun(request, repository);
    run.update(consistent(update(request.body)));
    return ok(checkRunJson(run));
  }),
  repositoryRoute('GET /commits/{+ref}/check-runs', 'checks=read', (request, repository) => {
    const suite = repository.suite(namedCommit(repository, request.param('ref')).sha);
    const fits = (name: string, value: unknown) => [undefined, String(value)].includes(request.query(name));
    const runs = (request.query('filter') === 'all' ? suite.runs : suite.latest)
      .filter(
        (run) => fits('check_name', run.name) && fits('status', run.status) && fits('app_id', request.world.app.id),
      )
      .reverse();
    return paged(request, runs, (page) => ({ total_count: runs.length, check_runs: page.map(checkRunJson) }));
  }),
];
