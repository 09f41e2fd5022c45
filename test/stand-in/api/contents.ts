import { posix } from 'node:path';
import { DIRECTORY, type Entry, editTree, readTree, SUBMODULE, SYMLINK, typeOf } from '../git/trees.js';
import type { Token } from '../http/credentials.js';
import { found, ok, Refusal, type Reply, raw } from '../http/reply.js';
import { type Request, type Route, repositoryRoute } from '../http/route.js';
import { filledText, record, shape, text } from '../http/shape.js';
import type { Repository } from '../model/repository.js';
import { wrappedBase64 } from '../payloads/blob.js';
import { gitCommitJson } from '../payloads/commit.js';
import {
  type Authorship,
  commitAsApp,
  decodeBase64,
  ProtectedBranch,
  person,
  requireMovable,
  requireValidPath,
} from './app-writes.js';

const MOST_INLINE_BYTES = 1024 * 1024;
const MOST_LISTED = 1000;
const TYPE_OF_MODE: Record<string, string> = { [DIRECTORY]: 'dir', [SYMLINK]: 'symlink' };

const writing = shape<{ message: string; content: string; sha?: string; branch?: string } & Authorship>(
  record({ message: filledText, content: text, sha: text, branch: text, author: person, committer: person }, [
    'message',
    'content',
  ]),
);

function entryJson({ git }: Repository, path: string, entry: Entry) {
  const size = typeOf(entry) === 'blob' ? git.store.read('blob', entry.sha).length : 0;
  return { type: TYPE_OF_MODE[entry.mode] ?? 'file', name: posix.basename(path), path, sha: entry.sha, size };
}

/** GitHub answers for a symlink with its target, if that is a regular file in the repository. */
function followed(repository: Repository, commit: string, path: string): Entry {
  const entry = found(repository.entry(path, commit));
  if (entry.mode !== SYMLINK) return entry;
  const target = repository.entry(posix.join(path, '..', String(repository.read(path, commit))), commit);
  return target?.mode.startsWith('100') ? target : entry;
}

function read({ param, query, headers: { accept = '' } }: Request, repository: Repository): Reply {
  const { git } = repository;
  found(git.refs.size > 0, 'This repository is empty.');
  const ref = query('ref') ?? repository.defaultBranch;
  const path = param('path');
  const entry = followed(repository, found(git.resolve(ref), `No commit found for the ref ${ref}`), path);
  const about = entryJson(repository, path, entry);
  if (entry.mode === SUBMODULE) return ok({ ...about, type: 'submodule' });
  if (entry.mode === DIRECTORY) {
    const listed = [...readTree(git.store, entry.sha)].slice(0, MOST_LISTED);
    const entries = listed.map(([name, each]) => entryJson(repository, posix.join(path, name), each));
    return ok(accept.includes('.object') ? { ...about, entries } : entries);
  }
  const bytes = git.store.read('blob', entry.sha);
  if (accept.includes('.raw')) return raw(bytes);
  if (entry.mode === SYMLINK) return ok({ ...about, target: bytes.toString() });
  if (bytes.length > MOST_INLINE_BYTES) return ok({ ...about, encoding: 'none', content: '' });
  return ok({ ...about, encoding: 'base64', content: wrappedBase64(bytes) });
}

function write({ param, body, world }: Request, repository: Repository, token: Token): Reply {
  const { git } = repository;
  const { content, sha, branch = repository.defaultBranch, ...fields } = writing(body);
  const [path, ref] = [param('path'), `refs/heads/${branch}`];
  requireValidPath(path);
  // This is the one way to give an empty repository its first commit.
  const parent =
    git.refs.size > 0 ? repository.head(found(git.refs.get(ref), `Branch ${branch} not found`)) : undefined;
  const old = parent && repository.entry(path, parent.sha);
  if (old && !sha) throw new Refusal(422, 'Invalid request.\n\n"sha" wasn\'t supplied.');
  if (old && sha !== old.sha) throw new Refusal(409, `${path} does not match ${sha}`);
  const blob = git.store.write('blob', decodeBase64(content));
  const tree = editTree(git.store, parent?.tree, [[path, { sha: blob }]]);
  const commit = commitAsApp(repository, { ...fields, tree, parents: parent ? [parent.sha] : [] });
  try {
    requireMovable(repository, token, ref, commit.sha);
  } catch (error) {
    throw error instanceof ProtectedBranch ? new Refusal(409, error.message) : error;
  }
  repository.moveRef(ref, commit.sha, world.bot);
  const written = entryJson(repository, path, found(repository.entry(path, commit.sha)));
  return { status: old ? 200 : 201, body: { content: written, commit: gitCommitJson(repository, commit) } };
}

export const contentRoutes: Route[] = [
  repositoryRoute('GET /contents', 'contents=read', read),
  repositoryRoute('GET /contents/{+path}', 'contents=read', read),
  repositoryRoute('PUT /contents/{+path}', 'contents=write', write),
];
