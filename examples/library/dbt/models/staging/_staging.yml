version: 2

sources:
  - name: front_desk
    tables:
      - name: cards
      - name: reservation_events

models:
  - name: stg_cards
    columns:
      - name: card_number
        data_tests: [unique, not_null]
      - name: phone
        meta:
          classification: pii
      - name: postcode
        meta:
          classification: pii
