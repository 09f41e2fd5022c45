# Conventions of your own, each a JSON Schema that a dataset or a column must meet. They report as custom/<id>.
# A check reports only what a change introduces, so what breaks them today blocks nobody.
# It works as an organisation's policy or as a repository's.
version: 1

custom:
  - id: product-described
    for: dataset
    paths: ["products/**"]
    level: error
    message: Give every data product an owner and a description.
    schema:
      required: [owner, description]

  - id: product-has-key
    for: dataset
    paths: ["products/**"]
    level: warning
    message: Name the columns that identify a row.
    schema:
      required: [key]

  - id: snake-case-columns
    for: column
    level: warning
    message: Write column names in lower case, with underscores.
    schema:
      properties:
        name: { pattern: "^[a-z][a-z0-9_.]*$" }

  - id: restricted-is-masked
    for: column
    level: error
    message: Mask every restricted column.
    help: Add masking to the column, or ask whether it is really restricted.
    schema:
      if: { required: [level], properties: { level: { const: restricted } } }
      then: { properties: { masked: { const: true } } }
