import { created, found, ok, Refusal } from '../http/reply.js';
import { type Route, repositoryRoute } from '../http/route.js';
import { flag, objectId, record, shape, text } from '../http/shape.js';
import type { Repository } from '../model/repository.js';
import { requireMovable } from './app-writes.js';
import { requireCommits } from './commits.js';

const creation = shape<{ ref: string; sha: string }>(record({ ref: text, sha: objectId }, ['ref', 'sha']));
const update = shape<{ sha: string; force?: boolean }>(record({ sha: objectId, force: flag }, ['sha']));

function refJson(repository: Repository, ref: string) {
  return { ref, object: { type: 'commit', sha: found(repository.git.refs.get(ref)) } };
}

export const refRoutes: Route[] = [
  repositoryRoute('GET /git/ref/{+ref}', 'contents=read', ({ param }, repository) => {
    requireCommits(repository);
    return ok(refJson(repository, `refs/${param('ref')}`));
  }),
  repositoryRoute('GET /git/matching-refs/{+ref}', 'contents=read', ({ param }, repository) => {
    requireCommits(repository);
    const refs = [...repository.git.refs.keys()].filter((ref) => ref.startsWith(`refs/${param('ref')}`));
    return ok(refs.sort().map((ref) => refJson(repository, ref)));
  }),
  repositoryRoute('POST /git/refs', 'contents=write', ({ body, world }, repository, token) => {
    requireCommits(repository);
    const { ref, sha } = creation(body);
    if (repository.git.refs.has(ref)) throw new Refusal(422, 'Reference already exists');
    requireMovable(repository, token, ref, sha);
    repository.moveRef(ref, sha, world.bot);
    return created(refJson(repository, ref));
  }),
  repositoryRoute('PATCH /git/refs/{+ref}', 'contents=write', ({ body, param, world }, repository, token) => {
    const ref = `refs/${param('ref')}`;
    const { sha, force } = update(body);
    if (!repository.git.refs.has(ref)) throw new Refusal(422, 'Reference does not exist');
    requireMovable(repository, token, ref, sha, force);
    repository.moveRef(ref, sha, world.bot);
    return ok(refJson(repository, ref));
  }),
];
