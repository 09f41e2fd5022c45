import { expect, test } from 'vitest';
import { checkChange, findingsOf } from '../support/run.js';
import { json } from './platform-files.js';
import { survivesDamage } from './platform-fuzz.js';

const property = (type, more = {}) => ({ dataType: { type, ...more }, rid: 'ri.same' });
const type = (apiName, properties, linkTypes = []) => ({
  objectType: { apiName, rid: 'ri.same', primaryKey: 'id', properties: { id: property('string'), ...properties } },
  linkTypes,
});
function ontology(change = (_) => {}) {
  const berths = property('array', {
    subType: { type: 'struct', structFieldTypes: [{ apiName: 'depth', dataType: { type: 'double' } }] },
  });
  const objectTypes = {
    Ship: type('Ship', { tons: { ...property('long'), rid: 'ri.tons' } }, [
      { apiName: 'home', objectTypeApiName: 'Port', cardinality: 'ONE' },
    ]),
    Port: type('Port', { berths }),
  };
  change({ objectTypes, ship: objectTypes.Ship.objectType, links: objectTypes.Ship.linkTypes, berths });
  return json({ ontology: { apiName: 'sea' }, objectTypes });
}
const PATH = 'sdk/ontology.json';
const FILES = { [PATH]: ontology() };

test.each([
  ['contract/column-removed', ({ ship }) => delete ship.properties.tons],
  ['contract/type-changed', ({ ship }) => Object.assign(ship.properties.tons.dataType, { type: 'integer' })],
  [
    'contract/type-changed',
    ({ berths }) => Object.assign(berths.dataType.subType.structFieldTypes[0], { apiName: 'deep' }),
  ],
  ['identity/renamed', ({ ship }) => Object.assign(ship.properties, { tonnes: ship.properties.tons, tons: undefined })],
  ['identity/key-changed', ({ ship }) => Object.assign(ship, { primaryKey: 'tons' })],
  ['reference/dangling', ({ links }) => Object.assign(links[0], { objectTypeApiName: 'Dock' })],
  ['uniqueness/duplicate-name', ({ links }) => links.push(links[0])],
  ['contract/removed', ({ links }) => links.pop()],
  ['contract/removed', ({ objectTypes }) => delete objectTypes.Port],
  // A rid that several share does not make the new type the old one.
  ['contract/removed', ({ objectTypes }) => Object.assign(objectTypes, { Ship: undefined, Buoy: type('Buoy', {}) })],
])('%s, case %#', async (rule, change) => {
  expect((await checkChange(FILES, { [PATH]: ontology(change) })).findings).toMatchObject([{ rule, level: 'error' }]);
});

test('a move keeps old faults old', async () => {
  const faulty = ontology(({ links }) => Object.assign(links[0], { objectTypeApiName: 'Dock' }));
  expect(await findingsOf({ [PATH]: faulty }, { [PATH]: null, 'foundry/metadata.json': faulty })).toEqual([]);
});

test('survives damage', async () => expect(await survivesDamage(FILES)).toBeGreaterThan(10));
