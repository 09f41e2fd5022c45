apiVersion: csa.microsoft.com/v1
kind: DataProductContract

metadata:
  name: circulation.borrower
  domain: circulation
  owner: circulation-data@example.org
  version: "2.1.0"
  description: One row for each library card.
  classification: pii

schema:
  primary_key: [card_number]
  columns:
    - name: card_number
      type: string
      nullable: false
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
      nullable: false

sla:
  freshness_minutes: 720

quality_rules:
  - rule: expect_column_values_to_be_unique
    column: card_number
