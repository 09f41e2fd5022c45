import fc from 'fast-check';
import { v5 } from 'uuid';
import { encode } from '../../src/syntax/encoding.js';

export const BOARD = 'fabric/Ferries.KQLDashboard/RealTimeDashboard.json';

export const uuid = (...name) => v5(name.join(' '), v5.URL);

/** A dashboard with every kind of reference. Twins are tiles that differ in nothing but their place and id. */
export function dashboard({ pages = 2, sources = 1, parameters = 1, bases = 1, tiles }) {
  const queries = [];
  const query = (owner, text, dataSource, usedVariables = []) => {
    queries.push({ dataSource, text, id: uuid('query', owner), usedVariables });
    return uuid('query', owner);
  };
  const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
  const page = (n) => uuid('page', n % pages);
  const inline = (n) => ({ kind: 'inline', dataSourceId: uuid('source', n % sources) });
  const parameter = (n) => uuid('parameter', n % parameters);
  return {
    schema_version: '60',
    title: 'Traversées',
    tiles: tiles.map(({ kind = 'chart', on = 0, twin = false }, n) => {
      const name = twin ? 'twin' : n;
      const tile = { id: uuid('tile', n), title: `Crossings ${name}`, pageId: page(on), layout: { x: 0, y: n * 4 } };
      if (kind === 'markdown') {
        const link = (to) => `[see](?tile=${uuid('tile', to % tiles.length)})`;
        return { ...tile, visualType: 'markdownCard', markdownText: `"Quay"\n${link(n + 1)} é\t${link(0)}` };
      }
      if (kind === 'base' && bases > 0)
        return { ...tile, visualType: 'table', queryRef: { kind: 'baseQuery', baseQueryId: uuid('base', n % bases) } };
      const source = kind === 'switched' ? { kind: 'parameter', parameterId: uuid('switch') } : inline(n);
      return {
        ...tile,
        visualType: 'bar',
        queryRef: { kind: 'query', queryId: query(n, `Crossings | take ${name}`, source) },
        visualOptions:
          kind === 'linked'
            ? {
                crossFilter: [{ parameterId: parameter(n) }],
                drillthrough: [{ destinationPages: [page(on + 1)], pairs: [{ parameterId: parameter(n + 1) }] }],
              }
            : {},
      };
    }),
    baseQueries: times(bases, (n) => ({
      id: uuid('base', n),
      variableName: `_base${n}`,
      queryId: query(`base ${n}`, `Ports | take ${n}`, inline(n)),
    })),
    parameters: [
      ...times(parameters, (n) => ({
        id: parameter(n),
        displayName: `Port ${n}`,
        variableName: `_port${n}`,
        showOnPages: { kind: 'selection', pageIds: [page(n)] },
        dataSource: { kind: 'query', queryRef: { kind: 'query', queryId: query(`list ${n}`, 'Ports', inline(n)) } },
      })),
      {
        id: uuid('switch'),
        displayName: 'Source',
        defaultValue: { kind: 'dataSource', dataSourceId: uuid('source', 0) },
      },
    ],
    dataSources: times(sources, (n) => ({ id: uuid('source', n), name: `Harbour ${n}`, scopeId: 'kusto' })),
    pages: times(pages, (n) => ({ name: `Route ${n}`, id: page(n) })),
    queries,
  };
}

export function idsOf(board): string[] {
  return Object.values(board).flatMap((list) => (Array.isArray(list) ? list.map(({ id }) => id) : []));
}

/** Gives each of the ids another, wherever it is written. */
export function withIds(board, ids, rename = (id) => uuid('new', id)) {
  const chosen = new Set(ids);
  return JSON.parse(JSON.stringify(board).replace(/[\da-f-]{36}/g, (id) => (chosen.has(id) ? rename(id) : id)));
}

export function saved(board, { indent = 2, newline = '\n', ending = true, charset = 'utf-8', bom = false } = {}) {
  const text = `${JSON.stringify(board, null, indent)}${ending ? '\n' : ''}`.replaceAll('\n', newline);
  return encode(text, { charset, bom: bom && charset !== 'windows-1252' });
}

const upTo = (min, max) => fc.integer({ min, max });

export const dashboards = fc
  .record({
    pages: upTo(1, 3),
    sources: upTo(1, 2),
    parameters: upTo(1, 2),
    bases: upTo(0, 2),
    tiles: fc.array(
      fc.record({
        kind: fc.constantFrom('chart', 'linked', 'markdown', 'base', 'switched'),
        on: upTo(0, 2),
        twin: fc.boolean(),
      }),
      { minLength: 1, maxLength: 7 },
    ),
  })
  .map(dashboard);

export const styles = fc.record({
  indent: fc.constantFrom(0, 2, 4, '\t'),
  newline: fc.constantFrom('\n', '\r\n'),
  ending: fc.boolean(),
  charset: fc.constantFrom('utf-8', 'utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  bom: fc.boolean(),
});
