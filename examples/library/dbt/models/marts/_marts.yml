version: 2

models:
  - name: dim_borrower
    meta:
      purview_classification: PII
    columns:
      - name: card_number
        data_type: varchar
        data_tests: [unique, not_null]
      - name: phone
        data_type: varchar
        meta:
          classification: pii
      - name: postcode
        data_type: varchar
        meta:
          classification: pii
      - name: home_branch
        data_type: varchar
        data_tests: [not_null]

  - name: fct_reservation
    meta:
      purview_classification: Internal
    columns:
      - name: reservation_id
        data_type: varchar
        data_tests: [unique, not_null]
      - name: card_number
        data_type: varchar
        data_tests:
          - not_null
          - relationships:
              to: ref('dim_borrower')
              field: card_number
      - name: isbn
        data_type: varchar
        data_tests: [not_null]
      - name: pickup_branch
        data_type: varchar
        data_tests: [not_null]
      - name: status
        data_type: varchar
        data_tests:
          - not_null
          - accepted_values:
              values: [placed, ready, collected, lapsed]

exposures:
  - name: pickup_reminders
    description: Texts a borrower when a reservation is ready.
    type: application
    owner:
      email: circulation-data@example.org
    depends_on:
      - ref('dim_borrower')
      - ref('fct_reservation')
