import { paged } from '../http/paging.js';
import { created, found, noContent, ok } from '../http/reply.js';
import { type Request, type Route, repositoryRoute } from '../http/route.js';
import { record, shape, text } from '../http/shape.js';
import type { Comment, Reaction } from '../model/comment.js';
import type { Repository } from '../model/repository.js';
import type { World } from '../model/world.js';
import { accountJson } from '../payloads/account.js';
import { commentJson } from '../payloads/comment.js';
import { namedPull } from './pulls.js';

const READ = 'issues=read; pull_requests=read';
// The reference lists reactions under issues, but users report that on a pull request this is what GitHub enforces.
const WRITE = 'pull_requests=write';

const writing = shape<{ body: string }>(record({ body: { ...text, pattern: '\\S', maxLength: 65_536 } }, ['body']));
const reacting = shape<{ content: string }>(
  record({ content: { enum: ['+1', '-1', 'laugh', 'confused', 'heart', 'hooray', 'rocket', 'eyes'] } }, ['content']),
);

function namedComment({ param }: Request, repository: Repository): Comment {
  return found(repository.pulls.flatMap((pull) => pull.comments).find(({ id }) => String(id) === param('comment_id')));
}

function reactionJson(world: World, { id, content, user, createdAt }: Reaction) {
  return { id, content, user: accountJson(world, user), created_at: createdAt };
}

function react(request: Request, repository: Repository) {
  const { world } = request;
  const { reactions } = namedComment(request, repository);
  const { content } = reacting(request.body);
  const existing = reactions.find((reaction) => reaction.user === world.bot && reaction.content === content);
  if (existing) return ok(reactionJson(world, existing));
  const reaction = { id: world.nextId(), content, user: world.bot, createdAt: world.timestamp() };
  reactions.push(reaction);
  return created(reactionJson(world, reaction));
}

export const commentRoutes: Route[] = [
  repositoryRoute('GET /issues/{issue_number}/comments', READ, (request, repository) => {
    const since = Date.parse(request.query('since') ?? '') || 0;
    const { comments } = namedPull(repository, request.param('issue_number'));
    const recent = comments.filter((comment) => Date.parse(comment.updatedAt) >= since);
    return paged(request, recent, (page) => page.map(commentJson));
  }),
  repositoryRoute('POST /issues/{issue_number}/comments', WRITE, ({ param, body, world }, repository) =>
    created(commentJson(namedPull(repository, param('issue_number')).comment(writing(body).body, world.bot))),
  ),
  repositoryRoute('GET /issues/comments/{comment_id}', READ, (request, repository) =>
    ok(commentJson(namedComment(request, repository))),
  ),
  repositoryRoute('PATCH /issues/comments/{comment_id}', WRITE, (request, repository) => {
    const comment = namedComment(request, repository);
    comment.edit(writing(request.body).body, request.world.bot);
    return ok(commentJson(comment));
  }),
  repositoryRoute('DELETE /issues/comments/{comment_id}', WRITE, (request, repository) => {
    namedComment(request, repository).delete(request.world.bot);
    return noContent();
  }),
  repositoryRoute('POST /issues/comments/{comment_id}/reactions', WRITE, react),
  repositoryRoute('GET /issues/comments/{comment_id}/reactions', READ, (request, repository) =>
    paged(request, namedComment(request, repository).reactions, (page) =>
      page.map((reaction) => reactionJson(request.world, reaction)),
    ),
  ),
];
