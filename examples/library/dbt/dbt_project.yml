name: circulation
config-version: 2
profile: circulation

models:
  circulation:
    staging:
      +materialized: view
    marts:
      +materialized: table
      +contract:
        enforced: true
