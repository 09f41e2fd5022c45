import type { CountedChange } from '../git/changes.js';
import type { Files } from '../git/files.js';
import { runGit } from '../git/process.js';
import { pullJson } from '../payloads/pull.js';
import { Comment } from './comment.js';
import { MergeGroup } from './merge-group.js';
import type { CommitOptions, Repository } from './repository.js';
import { DEFAULT_USER } from './world.js';

export interface PullOptions {
  files?: Files;
  /** Branch names. By default a new branch, into the default branch. */
  head?: string;
  base?: string;
  /** A fork, or the login that owns one, to open it from. */
  fork?: string | Repository;
  title?: string;
  body?: string | null;
  draft?: boolean;
  user?: string;
}

export class PullRequest {
  readonly id: number;
  readonly number: number;
  readonly user: string;
  readonly head: string;
  readonly draft: boolean;
  readonly createdAt: string;
  /** Oldest first, without deleted ones. */
  readonly comments: Comment[] = [];
  /** Oldest first. */
  readonly forcePushes: { before: string; after: string; createdAt: string }[] = [];
  base: string;
  title: string;
  body: string | null;
  state: 'open' | 'closed' = 'open';
  headSha = '';
  /** Where the base branch stood when the pull request last changed. As on GitHub, it lags behind the branch. */
  baseSha = '';
  mergeSha: string | null = null;
  updatedAt = '';
  closedAt: string | null = null;

  constructor(
    readonly repository: Repository,
    /** Where the head branch lives: `repository` or a fork. */
    readonly source: Repository,
    options: PullOptions & { head: string; base: string },
  ) {
    this.id = repository.world.nextId();
    this.number = repository.pulls.length + 1;
    this.user = options.user ?? DEFAULT_USER;
    this.head = options.head;
    this.base = options.base;
    this.title = options.title ?? `Merge ${options.head}`;
    this.body = options.body ?? null;
    this.draft = options.draft ?? false;
    this.createdAt = repository.world.timestamp();
    this.#refresh();
    repository.pulls.push(this);
    this.#emit('opened', this.user);
  }

  /** The three-dot difference: from the merge base to the head. */
  get changes(): CountedChange[] {
    const { history, changes } = this.repository.git;
    const from = history.mergeBase(this.baseSha, this.headSha) ?? this.baseSha;
    return changes.between(history.get(from).tree, history.get(this.headSha).tree);
  }

  /** Pushes a commit to the head branch; with `from`, a force-push. Returns its id. */
  push(files: Files, options: CommitOptions = {}): string {
    return this.source.commit(this.head, files, { user: this.user, ...options });
  }

  comment(body: string, user = DEFAULT_USER): Comment {
    return new Comment(this, body, user);
  }

  close(user = DEFAULT_USER): void {
    this.state = 'closed';
    this.closedAt = this.repository.world.timestamp();
    this.#emit('closed', user);
  }

  reopen(user = DEFAULT_USER): void {
    this.#refresh();
    this.state = 'open';
    this.closedAt = null;
    this.#emit('reopened', user);
  }

  retarget(base: string, user = DEFAULT_USER): void {
    const changes = { base: { ref: { from: this.base }, sha: { from: this.baseSha } } };
    this.base = base;
    this.#refresh();
    this.#emit('edited', user, { changes });
  }

  edit(fields: { title?: string; body?: string | null }, user = DEFAULT_USER): void {
    const { title = this.title, body = this.body } = fields;
    const changes = {
      ...(title !== this.title && { title: { from: this.title } }),
      ...(body !== this.body && { body: { from: this.body ?? '' } }),
    };
    this.title = title;
    this.body = body;
    if (Object.keys(changes).length > 0) this.#emit('edited', user, { changes });
  }

  /** Merges into the base branch, whatever the checks say. Returns the merge commit's id. */
  merge(user = DEFAULT_USER): string {
    this.mergeSha = this.mergeCommit(this.repository.head(this.base).sha);
    this.close(user);
    this.repository.moveRef(`refs/heads/${this.base}`, this.mergeSha, user);
    return this.mergeSha;
  }

  /** Adds it to the merge queue, at the front or `behind` another entry. */
  enqueue(options: { behind?: MergeGroup; user?: string } = {}): MergeGroup {
    const baseSha = options.behind?.headSha ?? this.repository.head(this.base).sha;
    return new MergeGroup(this, baseSha, options.user ?? DEFAULT_USER);
  }

  /** A commit, on no branch, that merges the head into `onto`. Throws on a conflict. */
  mergeCommit(onto: string): string {
    const { git, world } = this.repository;
    return git.history.add({
      tree: runGit(git.store.gitDir, ['merge-tree', '--write-tree', onto, this.headSha]).trim(),
      parents: [onto, this.headSha],
      message: `Merge pull request #${this.number} from ${this.source.owner}/${this.head}\n\n${this.title}`,
      author: world.identity(this.user),
      committer: world.identity('web-flow'),
      verified: true,
    }).sha;
  }

  /** Called when the head branch has moved to `after`, or has been deleted. */
  follow(after: string | undefined, user: string): void {
    const before = this.headSha;
    if (after) {
      const { git, world } = this.repository;
      if (!git.history.ancestors(after).has(before))
        this.forcePushes.push({ before, after, createdAt: world.timestamp() });
      this.#refresh();
      this.#emit('synchronize', user, { before, after });
    } else this.close(user);
  }

  #refresh(): void {
    this.headSha = this.source.head(`refs/heads/${this.head}`).sha;
    this.baseSha = this.repository.head(`refs/heads/${this.base}`).sha;
    this.repository.git.setRef(`refs/pull/${this.number}/head`, this.headSha);
  }

  #emit(action: string, user: string, extra: object = {}): void {
    this.updatedAt = this.repository.world.timestamp();
    const build = () => ({ action, number: this.number, ...extra, pull_request: pullJson(this) });
    this.repository.emit('pull_request', user, build);
  }
}
