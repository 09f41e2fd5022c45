import type { Entry, Reference } from '../../catalog/entry.js';
import type { Node } from '../../syntax/node.js';
import { spanWithin } from '../../syntax/place.js';

type Route = readonly [path: string, kind: string, need: Reference['need'], meaning?: 'wiring'];

/** Where a query names its data source, wherever the schema version keeps that query. */
const queryAt = (prefix: string): Route[] => [
  [`${prefix}dataSource.dataSourceId`, 'data source', 'required', 'wiring'],
  [`${prefix}dataSource.parameterId`, 'parameter', 'required'],
];

/** From each kind of entry. A `*` is every item of a list. */
const ROUTES: Readonly<Record<string, readonly Route[]>> = {
  tile: [
    ['pageId', 'page', 'required', 'wiring'],
    ['queryRef.queryId', 'query', 'required', 'wiring'],
    ['queryRef.baseQueryId', 'base query', 'required', 'wiring'],
    ['dataSourceId', 'data source', 'required', 'wiring'],
    ...queryAt('query.'),
    ['visualOptions.crossFilter.*.parameterId', 'parameter', 'tolerated'],
    ['visualOptions.drillthrough.*.destinationPages.*', 'page', 'tolerated'],
    ['visualOptions.drillthrough.*.pairs.*.parameterId', 'parameter', 'tolerated'],
  ],
  parameter: [
    ['dataSource.queryRef.queryId', 'query', 'required'],
    ['dataSource.queryRef.baseQueryId', 'base query', 'required'],
    ['dataSource.dataSourceId', 'data source', 'required'],
    ...queryAt('dataSource.query.'),
    ['defaultValue.dataSourceId', 'data source', 'tolerated'],
    ['showOnPages.pageIds.*', 'page', 'tolerated'],
  ],
  'base query': [['queryId', 'query', 'required'], ...queryAt('query.')],
  'shared query': [...queryAt(''), ...queryAt('query.')],
  query: queryAt(''),
};

export function readReferences(entries: ReadonlyMap<Node, Entry>): Reference[] {
  const references: Reference[] = [];
  for (const [node, from] of entries) {
    for (const [path, kind, need, meaning] of ROUTES[from.kind] ?? []) {
      for (const at of follow(node, path)) {
        const to = at.text();
        if (to || (to === '' && need === 'required')) references.push({ kind, to, at, from, need, meaning });
      }
    }
    const markdown = node.get('markdownText');
    for (const link of markdown.text()?.matchAll(/(?<=\(\?tile=)[^\s)&#]+/g) ?? []) {
      const at = spanWithin(markdown, link.index, link.index + link[0].length);
      references.push({ kind: 'tile', to: link[0], at, from, need: 'tolerated' });
    }
  }
  return references;
}

function follow(node: Node, path: string): Node[] {
  return path
    .split('.')
    .reduce(
      (nodes, step) => nodes.flatMap((from) => (step === '*' ? from.items() : from.has(step) ? from.get(step) : [])),
      [node],
    );
}
