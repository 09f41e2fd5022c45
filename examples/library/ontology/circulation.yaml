ontology:
  name: circulation
  version: 1.3.0
  owner: circulation-data
  compliance:
    data_classifications: [pii]

  object_types:
    - name: Borrower
      purview_classification: PII
      target_dbt_model: dbt/models/marts/dim_borrower.sql
      target_contract: contracts/borrower.yaml
      properties:
        - name: card_number
          type: string
          is_primary_key: true
        - name: phone
          type: string
          nullable: true
          classification: pii
        - name: postcode
          type: string
          nullable: true
          classification: pii
        - name: home_branch
          type: string
      relationships:
        - to: Reservation
          name: places
          cardinality: one_to_many

    - name: Reservation
      purview_classification: Internal
      target_dbt_model: dbt/models/marts/fct_reservation.sql
      target_contract: contracts/reservation.yaml
      properties:
        - name: reservation_id
          type: string
          is_primary_key: true
        - name: card_number
          type: string
          is_foreign_key: true
          references: Borrower.card_number
        - name: isbn
          type: string
        - name: status
          type: enum
          values: [placed, ready, collected, lapsed]
