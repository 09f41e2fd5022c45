export const FARES = 'contracts/fares.yaml';
export const BERTHS = 'contracts/berths.odcs.yaml';

export const CONTRACTS = {
  [FARES]: `apiVersion: csa.microsoft.com/v1
kind: DataProductContract
metadata:
  name: sales.fares
  version: 1.10.0
  classification: confidential
schema:
  primary_key: [fare_id]
  columns:
    - name: fare_id
      type: string
      nullable: false
    - name: price
      type: decimal(9,2)
      nullable: false
    - name: seats
      type: int
    - name: deck
      type: string
      allowed_values: [car, foot]
    - name: card_holder
      type: string
      pii: true
sla:
  freshness_minutes: 30
  valid_row_ratio: 0.98
  supported_until: 2031-01-01
quality_rules:
  - rule: expect_column_values_to_be_between
    column: price
    min_value: 0
    max_value: 900
    mostly: 0.95
`,
  [BERTHS]: `apiVersion: v3.1.0
kind: DataContract
id: berth-plan
name: Berth plan
version: 3.0.0
status: active
schema:
  - id: t1
    name: berths
    properties:
      - id: p1
        name: berth
        logicalType: string
        physicalType: varchar(12)
        primaryKey: true
      - id: p2
        name: pilot
        logicalType: object
        classification: restricted
        properties:
          - name: licence
            logicalType: string
            required: true
      - name: ropes
        logicalType: array
        items:
          logicalType: integer
    quality:
      - metric: rowCount
        mustBeGreaterThan: 10
slaProperties:
  - property: latency
    value: 2
    unit: h
`,
};
