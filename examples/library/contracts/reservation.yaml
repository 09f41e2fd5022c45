apiVersion: csa.microsoft.com/v1
kind: DataProductContract

metadata:
  name: circulation.reservation
  domain: circulation
  owner: circulation-data@example.org
  version: "1.4.0"
  description: The latest state of each reservation. The van rota is planned from it every morning.
  classification: internal

schema:
  primary_key: [reservation_id]
  columns:
    - name: reservation_id
      type: string
      nullable: false
    - name: card_number
      type: string
      nullable: false
    - name: isbn
      type: string
      nullable: false
    - name: pickup_branch
      type: string
      nullable: false
    - name: status
      type: string
      nullable: false
      allowed_values: [placed, ready, collected, lapsed]

sla:
  freshness_minutes: 30
  valid_row_ratio: 0.995

quality_rules:
  - rule: expect_column_values_to_be_unique
    column: reservation_id
