import { WAREHOUSE } from './warehouse.js';

export const ONTOLOGY = 'ontology/ferries.yaml';
export const PASSENGERS = 'contracts/passengers.yaml';
export const CROSSINGS = 'contracts/crossings.yaml';
export const TERMS = 'purview/terms.yaml';
export const PATTERNS = 'purview/patterns.yaml';
export const BI = 'bi/harbour.yaml';

/** The warehouse, with everything that is bound to it. */
export const ESTATE = {
  ...WAREHOUSE,
  [ONTOLOGY]: `ontology:
  name: ferries
  version: 1.0.0
  compliance:
    data_classifications: [pii]
  object_types:
    - name: Passenger
      foundry_source: passenger_object
      purview_glossary_term: Passenger
      purview_classification: PII
      target_dbt_model: dbt/models/marts/dim_passenger.sql
      target_contract: contracts/passengers.yaml
      properties:
        - name: traveller_id
          type: integer
          is_primary_key: true
        - name: passport
          type: string
          classification: pii
        - name: cabin
          type: enum
          values: [inside, outside]
      relationships:
        - name: makes
          to: Crossing
          cardinality: one_to_many
    - name: Crossing
      target_dbt_model: dbt/models/marts/fct_crossing.sql
      target_contract: contracts/crossings.yaml
      properties:
        - name: crossing_id
          type: integer
          is_primary_key: true
`,
  [PASSENGERS]: `kind: DataProductContract
metadata: { name: sales.passengers, version: 1.0.0 }
schema:
  primary_key: [traveller_id]
  columns:
    - { name: traveller_id, type: long, nullable: false }
    - { name: passport, type: string, nullable: false, classification: pii }
    - { name: cabin, type: string, nullable: false, allowed_values: [inside, outside] }
`,
  [CROSSINGS]: `kind: DataProductContract
metadata: { name: sales.crossings, version: 1.0.0 }
schema:
  columns:
    - { name: crossing_id, type: int, nullable: false }
`,
  [TERMS]: `kind: GlossaryTermSet
glossary: ferries
terms:
  - name: Passenger
    definition: Anyone on board who is not crew.
    classifications: [PII]
`,
  [PATTERNS]: `kind: ClassificationRuleSet
metadata: { name: personal }
classifications:
  - name: CSA_PII_PLATE
    sensitivity: Confidential
    columnPatterns:
      - pattern: '(?i)number_plate'
`,
  [BI]: `kind: SemanticModelTemplate
metadata: { name: harbour }
tables:
  - name: dim_passenger
    columns:
      - { name: traveller_id, dataType: int64 }
      - { name: passport, dataType: string, piiClassification: direct_identifier }
measures:
  - name: Heads
    table: dim_passenger
    expression: DISTINCTCOUNT(dim_passenger[traveller_id])
rowLevelSecurity:
  roles:
    - name: Self
      tableFilters:
        - table: dim_passenger
          daxFilter: "[passport] = USERNAME()"
`,
};
