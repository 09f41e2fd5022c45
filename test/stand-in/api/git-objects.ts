import { editTree, entryAt, readTree, type TreeEdit, typeOf } from '../git/trees.js';
import { created, found, ok, Refusal, type Reply } from '../http/reply.js';
import { type Request, type Route, repositoryRoute } from '../http/route.js';
import { list, objectId, record, shape, text } from '../http/shape.js';
import type { Repository } from '../model/repository.js';
import { gitCommitJson } from '../payloads/commit.js';
import { type Authorship, commitAsApp, decodeBase64, person, requireValidPath } from './app-writes.js';
import { requireCommits } from './commits.js';

const MOST_ENTRIES = 100_000;

interface Item {
  path: string;
  mode: string;
  type?: string;
  sha?: string | null;
  content?: string;
}

const item = record(
  {
    path: text,
    mode: { enum: ['100644', '100755', '040000', '160000', '120000'] },
    type: { enum: ['blob', 'tree', 'commit'] },
    sha: { ...objectId, nullable: true },
    content: text,
  },
  ['path', 'mode'],
);
const newTree = shape<{ tree: Item[]; base_tree?: string }>(
  record({ tree: list(item, { minItems: 1 }), base_tree: objectId }, ['tree']),
);
const newBlob = shape<{ content: string; encoding?: string }>(
  record({ content: text, encoding: { enum: ['utf-8', 'base64'] } }, ['content']),
);
const newCommit = shape<{ message: string; tree: string; parents?: string[] } & Authorship>(
  record({ message: text, tree: objectId, parents: list(objectId), author: person, committer: person }, [
    'message',
    'tree',
  ]),
);

/** A tree by its own id, or by a commit or ref. */
function findTree(repository: Repository, name: string): string | undefined {
  if (repository.git.store.has('tree', name)) return name;
  return repository.git.resolve(name) && repository.head(name).tree;
}

function treeJson({ git: { store } }: Repository, sha: string) {
  const entries = [...readTree(store, sha)];
  const tree = entries.slice(0, MOST_ENTRIES).map(([path, entry]) => {
    const type = typeOf(entry);
    return { path, ...entry, type, size: type === 'blob' ? store.read('blob', entry.sha).length : undefined };
  });
  return { sha, tree, truncated: entries.length > MOST_ENTRIES };
}

function createTree({ body }: Request, repository: Repository): Reply {
  const { store } = repository.git;
  const { tree, base_tree } = newTree(body);
  const base = base_tree && findTree(repository, base_tree);
  if (base_tree && !base) throw new Refusal(422, 'base_tree is not a valid tree oid');
  const edits = tree.map(({ path, mode, type, sha, content }): TreeEdit => {
    requireValidPath(path);
    if ((sha === undefined) === (content === undefined)) {
      throw new Refusal(
        422,
        'Must supply either tree.sha or tree.content. Request will be rejected if both are present.',
      );
    }
    if (sha === null) {
      if (!base || !entryAt(store, base, path)) throw new Refusal(422, 'GitRPC::BadObjectState');
      return [path, null];
    }
    const entry = { mode, sha: sha ?? store.write('blob', Buffer.from(content ?? '')) };
    const kind = typeOf(entry);
    if ((type ?? kind) !== kind || (kind !== 'commit' && !store.has(kind, entry.sha))) {
      throw new Refusal(422, `tree.sha ${entry.sha} is not a valid ${kind}`);
    }
    return [path, entry];
  });
  return created(treeJson(repository, editTree(store, base, edits)));
}

function createCommit({ body }: Request, repository: Repository): Reply {
  const { parents = [], ...fields } = newCommit(body);
  if (!repository.git.store.has('tree', fields.tree)) throw new Refusal(422, 'Tree SHA does not exist');
  if (!parents.every((parent) => repository.git.history.find(parent))) {
    throw new Refusal(422, 'Parent SHA does not exist or is not a commit object');
  }
  return created(gitCommitJson(repository, commitAsApp(repository, { ...fields, parents })));
}

/** None of these works until the repository has a commit. */
function objectRoute(name: string, handle: (request: Request, repository: Repository) => Reply): Route {
  return repositoryRoute(name, name.startsWith('GET') ? 'contents=read' : 'contents=write', (request, repository) => {
    requireCommits(repository);
    return handle(request, repository);
  });
}

export const gitObjectRoutes: Route[] = [
  objectRoute('POST /git/blobs', ({ body }, { git }) => {
    const { content, encoding } = newBlob(body);
    return created({
      sha: git.store.write('blob', encoding === 'base64' ? decodeBase64(content) : Buffer.from(content)),
    });
  }),
  objectRoute('POST /git/trees', createTree),
  objectRoute('POST /git/commits', createCommit),
  objectRoute('GET /git/commits/{commit_sha}', ({ param }, repository) =>
    ok(gitCommitJson(repository, found(repository.git.history.find(param('commit_sha'))))),
  ),
];
