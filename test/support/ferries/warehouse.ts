export const PROJECT = 'dbt/dbt_project.yml';
export const MARTS = 'dbt/models/marts/marts.yml';
export const STAGING = 'dbt/models/staging/staging.yml';
export const sql = (name) => `dbt/models/${name.startsWith('stg_') ? 'staging' : 'marts'}/${name}.sql`;

export const WAREHOUSE = {
  [PROJECT]: `name: ferries
models:
  ferries:
    marts:
      +materialized: table
      +contract:
        enforced: true
`,
  [STAGING]: `sources:
  - name: booking
    freshness:
      warn_after: { count: 6, period: hour }
    tables:
      - name: travellers
models:
  - name: stg_travellers
    columns:
      - name: traveller_id
        data_tests: [unique, not_null]
      - name: passport
        meta:
          contains_pii: true
`,
  [sql('stg_travellers')]: "select traveller_id, passport, cabin from {{ source('booking', 'travellers') }}\n",
  [MARTS]: `models:
  - name: dim_passenger
    access: public
    meta:
      purview_classification: PII
    columns:
      - name: traveller_id
        data_type: bigint
        constraints:
          - type: not_null
        data_tests: [unique]
      - name: passport
        data_type: varchar(20)
        meta:
          classification: pii
          masking: hash
      - name: cabin
        data_type: text
        data_tests:
          - accepted_values:
              values: [inside, outside]
  - name: fct_crossing
    columns:
      - name: crossing_id
        data_type: integer
        data_tests: [unique]
      - name: traveller_id
        data_type: bigint
        data_tests:
          - relationships:
              to: ref('dim_passenger')
              field: traveller_id
exposures:
  - name: manifest_report
    depends_on:
      - ref('fct_crossing')
`,
  [sql('dim_passenger')]: "select traveller_id, passport, cabin from {{ ref('stg_travellers') }}\n",
  [sql('fct_crossing')]:
    "select crossing_id, traveller_id from raw.crossings join {{ ref('dim_passenger') }} using (traveller_id)\n",
};
