import { commentJson, issueJson } from '../payloads/comment.js';
import type { PullRequest } from './pull-request.js';

export interface Reaction {
  id: number;
  content: string;
  user: string;
  createdAt: string;
}

/** A comment in a pull request's conversation. */
export class Comment {
  readonly id: number;
  readonly createdAt: string;
  readonly reactions: Reaction[] = [];
  /** In whole seconds, so REST cannot show an edit made in the second of writing. GraphQL's `lastEditedAt` can. */
  updatedAt: string;
  editor: string | null = null;

  constructor(
    readonly pull: PullRequest,
    public body: string,
    readonly user: string,
  ) {
    this.id = pull.repository.world.nextId();
    this.createdAt = this.updatedAt = pull.repository.world.timestamp();
    pull.comments.push(this);
    this.#emit(user, { action: 'created' });
  }

  /** Anyone with write permission may edit it, and it keeps its author. */
  edit(body: string, user = this.user): void {
    const changes = { body: { from: this.body } };
    this.body = body;
    this.editor = user;
    this.updatedAt = this.pull.repository.world.timestamp();
    this.#emit(user, { action: 'edited', changes });
  }

  delete(user = this.user): void {
    const at = this.pull.comments.indexOf(this);
    if (at < 0) throw new Error(`Comment ${this.id} was deleted already`);
    this.pull.comments.splice(at, 1);
    this.#emit(user, { action: 'deleted' });
  }

  #emit(user: string, fields: object): void {
    const { pull } = this;
    pull.updatedAt = pull.repository.world.timestamp();
    pull.repository.emit('issue_comment', user, () => ({
      ...fields,
      issue: issueJson(pull),
      comment: commentJson(this),
    }));
  }
}
