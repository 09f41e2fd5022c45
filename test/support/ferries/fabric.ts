// A ferry line's Fabric workspace. The other files in this folder are the rest of its data platform.

export const id = (n) => `${String(n).padStart(8, '0')}-7a1c-4e0b-9d55-0c2f6b8e41aa`;
export const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

export const FOLDER = 'workspace/Sailings.KQLDashboard';
export const PLATFORM = `${FOLDER}/.platform`;
export const BOARD = `${FOLDER}/RealTimeDashboard.json`;

export function platform(logicalId = id(90), displayName = 'Sailings', type = 'KQLDashboard') {
  return json({ metadata: { type, displayName }, config: { version: '2.0', logicalId } });
}

export const tile = (n, title, page, query) => ({
  id: id(n),
  title,
  visualType: 'table',
  pageId: id(page),
  layout: { x: 0, y: n, width: 4, height: 4 },
  queryRef: { kind: 'query', queryId: id(query) },
});

export const query = (n, text, ...usedVariables) => ({
  id: id(n),
  text,
  dataSource: { kind: 'inline', dataSourceId: id(40) },
  usedVariables,
});

/** The dashboard, after `change` has had its way with it. */
export function board(change = (_dashboard) => {}) {
  const dashboard = {
    schema_version: 63,
    eTag: 'a1',
    title: 'Sailings',
    tiles: [tile(1, 'Late departures', 20, 11), tile(2, 'Cars on deck', 20, 12), tile(3, 'Fuel', 21, 13)],
    baseQueries: [],
    parameters: [
      {
        id: id(30),
        displayName: 'Route',
        variableName: '_route',
        defaultValue: { kind: 'all' },
        showOnPages: { kind: 'selection', pageIds: [id(20)] },
      },
    ],
    dataSources: [{ id: id(40), name: 'Harbour', scopeId: 'kusto-trident' }],
    pages: [
      { id: id(20), name: 'Today' },
      { id: id(21), name: 'Costs' },
    ],
    queries: [
      query(11, 'Departures | where Route == _route', '_route'),
      query(12, 'Decks | count'),
      query(13, 'Bunkers | take 9'),
    ],
  };
  change(dashboard);
  return json(dashboard);
}

export const FABRIC = { [PLATFORM]: platform(), [BOARD]: board() };
