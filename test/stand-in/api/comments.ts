import { created, found, ok } from '../http/reply.js';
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
  repositoryRoute('POST /issues/{issue_number}/comments', WRITE, ({ param, body, world }, repository) =>
    created(commentJson(namedPull(repository, param('issue_number')).comment(writing(body).body, world.bot))),
  ),
  repositoryRoute('GET /issues/comments/{comment_id}', READ, (request, repository) =>
    ok(commentJson(namedComment(request, repository))),
  ),
  repositoryRoute('POST /issues/comments/{comment_id}/reactions', WRITE, react),
];
