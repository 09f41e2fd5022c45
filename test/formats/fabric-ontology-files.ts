import { json } from './platform-files.js';

export const HOME = 'ws/Sea.Ontology';
export const SHIP = `${HOME}/EntityTypes/9007199254740993/definition.json`;
export const PORT = `${HOME}/EntityTypes/200/definition.json`;
export const BINDING = `${HOME}/EntityTypes/200/DataBindings/b.json`;
export const LINK = `${HOME}/RelationshipTypes/300/definition.json`;
export const CONTEXT = `${HOME}/RelationshipTypes/300/Contextualizations/c.json`;

const property = (id, name, valueType) => ({ id, name, valueType });

export const JSON_FORM = {
  [SHIP]: json({
    id: '9007199254740993',
    name: 'Ship',
    namespaceType: 'Custom',
    entityIdParts: ['101'],
    properties: [property('101', 'callSign', 'String'), property('102', 'tons', 'BigInt')],
    timeseriesProperties: [property('103', 'crew', 'BigInt')],
  }),
  [PORT]: json({ id: '200', name: 'Port', entityIdParts: ['201'], properties: [property('201', 'code', 'String')] }),
  [BINDING]: json({ dataBindingConfiguration: { propertyBindings: [{ targetPropertyId: '201' }] } }),
  [LINK]: json({
    id: '300',
    name: 'callsAt',
    source: { entityTypeId: '9007199254740993' },
    target: { entityTypeId: '200' },
  }),
  [CONTEXT]: json({
    sourceKeyRefBindings: [{ targetPropertyId: '101' }],
    targetKeyRefBindings: [{ targetPropertyId: '201' }],
  }),
};

export const ENTITY = `${HOME}/entities/Ship.tmdl`;
export const LINKS = `${HOME}/entityRelationships.tmdl`;

export const TMDL_FORM = {
  [ENTITY]: `entity Ship
	lineageTag: ship
	backingTable: ships
	keyProperty: callSign

	property callSign
		dataType: string
		lineageTag: sign

	property tons
		dataType: int64
		lineageTag: tons
		backingConfiguration
			valueColumn: ships.weight

	property crew
		dataType: TimeSeries<int64>
`,
  [`${HOME}/entities/Port.tmdl`]: 'entity Port\n\tkeyProperty: code\n\tproperty code\n\t\tdataType: string\n',
  [`${HOME}/tables/ships.tmdl`]: 'table ships\n\tcolumn weight\n',
  [LINKS]: 'entityRelationship callsAt\n\tlineageTag: calls\n\tfromEntity: Ship\n\ttoEntity: Port\n',
};
