import type { Reply } from './reply.js';
import type { Request } from './route.js';

export function pageSize(request: Request): number {
  return Math.min(Math.max(Number.parseInt(request.query('per_page') ?? '', 10) || 30, 1), 100);
}

export function link(request: Request, rel: string, name: string, value: string | number): string {
  const url = new URL(request.url);
  url.searchParams.set(name, String(value));
  return `<${url}>; rel="${rel}"`;
}

/** One page of `items`, with a Link header to the others. `render` makes the body. */
export function paged<T>(
  request: Request,
  items: T[],
  render: (page: T[]) => unknown,
  size = pageSize(request),
): Reply {
  const page = Math.max(Number.parseInt(request.query('page') ?? '', 10) || 1, 1);
  const last = Math.ceil(items.length / size);
  const pages = { ...(page > 1 && { prev: page - 1, first: 1 }), ...(page < last && { next: page + 1, last }) };
  const links = Object.entries(pages).map(([rel, number]) => link(request, rel, 'page', number));
  return {
    status: 200,
    body: render(items.slice((page - 1) * size, page * size)),
    headers: links.length > 0 ? { link: links.join(', ') } : {},
  };
}
