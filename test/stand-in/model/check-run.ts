import { checkRunJson } from '../payloads/check.js';
import type { CheckSuite } from './check-suite.js';
import { DEFAULT_USER } from './world.js';

export interface Annotation {
  path: string;
  start_line: number;
  end_line: number;
  start_column?: number;
  end_column?: number;
  annotation_level: 'notice' | 'warning' | 'failure';
  message: string;
  title?: string;
  raw_details?: string;
}

export interface Button {
  label: string;
  description: string;
  identifier: string;
}

export interface CheckRunFields {
  name?: string;
  status?: 'queued' | 'in_progress' | 'completed';
  conclusion?: string;
  external_id?: string;
  details_url?: string;
  started_at?: string;
  completed_at?: string;
  output?: { title?: string; summary: string; text?: string; annotations?: Annotation[] };
  actions?: Button[];
}

/** A check run, as the App has posted it so far. */
export class CheckRun {
  readonly id: number;
  readonly headSha: string;
  name = '';
  status: 'queued' | 'in_progress' | 'completed' = 'queued';
  conclusion: string | null = null;
  externalId = '';
  detailsUrl: string | null = null;
  startedAt: string;
  completedAt: string | null = null;
  title: string | null = null;
  summary: string | null = null;
  text: string | null = null;
  readonly annotations: Annotation[] = [];
  actions: Button[] = [];

  constructor(
    readonly suite: CheckSuite,
    fields: CheckRunFields,
  ) {
    const { world, checkRuns } = suite.repository;
    this.id = world.nextId();
    this.headSha = suite.headSha;
    this.startedAt = world.timestamp();
    suite.runs.push(this);
    checkRuns.push(this);
    this.#assign(fields);
    this.#emit(world.bot, { action: 'created' });
    if (fields.conclusion) this.#announceEnd();
  }

  /** Presses one of the run's buttons. */
  press(identifier: string, user = DEFAULT_USER): void {
    if (!this.actions.some((action) => action.identifier === identifier)) {
      throw new Error(`Check run ${this.id} has no button "${identifier}"`);
    }
    this.#emit(user, { action: 'requested_action', requested_action: { identifier } });
  }

  /** Presses "Re-run". The run itself stays as it is. */
  rerun(user = DEFAULT_USER): void {
    this.#emit(user, { action: 'rerequested' });
  }

  update(fields: CheckRunFields): void {
    this.#assign(fields);
    if (fields.conclusion) this.#announceEnd();
  }

  #assign({ output, ...fields }: CheckRunFields): void {
    this.name = fields.name ?? this.name;
    this.conclusion = fields.conclusion ?? this.conclusion;
    // Nothing documented takes a conclusion back, so a finished run stays finished: a fresh start needs a new run.
    this.status = this.conclusion ? 'completed' : (fields.status ?? this.status);
    this.externalId = fields.external_id ?? this.externalId;
    this.detailsUrl = fields.details_url ?? this.detailsUrl;
    this.startedAt = fields.started_at ?? this.startedAt;
    if (fields.conclusion) this.completedAt = fields.completed_at ?? this.suite.repository.world.timestamp();
    this.title = output?.title ?? this.title;
    this.summary = output?.summary ?? this.summary;
    this.text = output?.text ?? this.text;
    this.annotations.push(...(output?.annotations ?? []));
    this.actions = fields.actions ?? this.actions;
  }

  #announceEnd(): void {
    const { bot } = this.suite.repository.world;
    this.#emit(bot, { action: 'completed' });
    if (this.suite.latest.every((run) => run.conclusion)) this.suite.announce('completed', bot);
  }

  #emit(user: string, fields: object): void {
    this.suite.repository.emit('check_run', user, () => ({ ...fields, check_run: checkRunJson(this) }));
  }
}
