import { ok, Refusal } from '../http/reply.js';
import { installationRoute } from '../http/route.js';
import { record, shape, text } from '../http/shape.js';
import { mutationRoot } from './mutations.js';
import { type Arguments, Parser, QueryError, type Selection } from './parse.js';
import { queryRoot } from './queries.js';

/** A field is a value, or a function of its arguments. */
type Node = Record<string, unknown>;

const INTERFACES = ['Node', 'Actor', 'Comment', 'GitObject'];
const TYPE_OF_STATUS: Record<number, string> = { 403: 'FORBIDDEN', 404: 'NOT_FOUND' };

const envelope = shape<{ query: string; variables?: Arguments | null }>(
  record({ query: text, variables: { type: 'object', nullable: true } }, ['query']),
);

function describe(error: unknown, path?: unknown[]): object {
  if (error instanceof QueryError) return { type: error.type, path, message: error.message };
  if (!(error instanceof Refusal)) throw error;
  return { type: TYPE_OF_STATUS[error.status] ?? 'UNPROCESSABLE', path, message: error.message };
}

/** A field that fails becomes null and adds an error. A field that does not exist fails the whole query. */
function select(value: unknown, selections: Selection[], path: unknown[], errors: object[]): unknown {
  if (value === null) return null;
  if (Array.isArray(value)) return value.map((item, index) => select(item, selections, [...path, index], errors));
  if ((typeof value === 'object') !== selections.length > 0) {
    throw new QueryError(`Field '${path.at(-1)}' must have selections if, and only if, it is an object`);
  }
  if (typeof value !== 'object') return value;
  const node = value as Node;
  const parts = selections.map((selection) => {
    if ('on' in selection) {
      return (
        [node.__typename, ...INTERFACES].includes(selection.on) && select(node, selection.selections, path, errors)
      );
    }
    const { alias, field, args } = selection;
    if (!Object.hasOwn(node, field)) {
      throw new QueryError(`Field '${field}' doesn't exist on type '${node.__typename}' in the stand-in`);
    }
    let resolved = node[field];
    try {
      if (typeof resolved === 'function') resolved = resolved(args);
    } catch (error) {
      errors.push(describe(error, [...path, alias]));
      resolved = null;
    }
    return { [alias]: select(resolved ?? null, selection.selections, [...path, alias], errors) };
  });
  return Object.assign({}, ...parts);
}

export const graphqlRoute = installationRoute('POST /graphql', ({ body }, token) => {
  try {
    const { query, variables } = envelope(body);
    const { mutation, selections } = new Parser(query).operation(variables ?? {});
    const errors: object[] = [];
    const data = select(mutation ? mutationRoot(token) : queryRoot(token), selections, [], errors);
    return ok(errors.length > 0 ? { data, errors } : { data });
  } catch (error) {
    return ok({ errors: [describe(error)] });
  }
});
