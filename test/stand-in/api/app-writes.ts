import type { Commit, Identity } from '../git/history.js';
import type { Token } from '../http/credentials.js';
import { Refusal } from '../http/reply.js';
import { filledText, record, time } from '../http/shape.js';
import type { Repository } from '../model/repository.js';

export interface Authorship {
  author?: Omit<Identity, 'date'> & { date?: string };
  committer?: Authorship['author'];
}

const line = { ...filledText, pattern: '^[^<>\\n]+$' };
export const person = record({ name: line, email: line, date: time }, ['name', 'email']);

/** A commit made through the API, which GitHub signs only if the App names no author or committer. */
export function commitAsApp(
  { world, git }: Repository,
  { tree, parents, message, author, committer }: Pick<Commit, 'tree' | 'parents' | 'message'> & Authorship,
): Commit {
  const verified = !author && !committer;
  return git.history.add({
    tree,
    parents,
    message,
    author: { ...world.identity(world.bot), ...(author ?? committer) },
    committer: { ...world.identity('web-flow'), ...(committer ?? author) },
    verified,
  });
}

export function requireValidPath(path: string): void {
  if (path.includes('\0') || path.split('/').some((name) => ['', '.', '..', '.git'].includes(name.toLowerCase()))) {
    throw new Refusal(422, `The path "${path}" contains a malformed path component`);
  }
}

export class ProtectedBranch extends Refusal {
  constructor(ref: string) {
    super(422, `Protected branch update failed for ${ref}. Changes must be made through a pull request.`);
  }
}

/** Refuses unless the App may move `ref` to `sha`, or delete it when there is no `sha`. */
export function requireMovable(repository: Repository, token: Token, ref: string, sha?: string, force = false): void {
  const { git, protectedBranches, defaultBranch } = repository;
  const before = git.refs.get(ref);
  if (ref.startsWith('refs/pull/')) throw new Refusal(422, 'refs/pull/* is read-only.');
  if (!before && !git.accepts(ref)) throw new Refusal(422, `${ref} is not a valid ref name.`);
  if (before && protectedBranches.has(ref.replace('refs/heads/', ''))) throw new ProtectedBranch(ref);
  if (!sha) {
    if (!before) throw new Refusal(422, 'Reference does not exist');
    if (ref === `refs/heads/${defaultBranch}`) throw new Refusal(422, 'Cannot delete the default branch');
    return;
  }
  const commit = git.history.find(sha);
  if (!commit) throw new Refusal(422, 'Object does not exist');
  if (!before) return;
  if (!force && !git.history.ancestors(sha).has(before)) throw new Refusal(422, 'Update is not a fast forward');
  const changes = force ? [] : [...git.changes.paths(repository.head(before).tree, commit.tree)];
  if (changes.some(({ path }) => path.startsWith('.github/workflows/'))) token.require('workflows=write');
}

export function decodeBase64(content: string): Buffer {
  const bytes = Buffer.from(content, 'base64');
  if (bytes.toString('base64') !== content.replaceAll('\n', '')) throw new Refusal(422, 'content is not valid Base64');
  return bytes;
}
