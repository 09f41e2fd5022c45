# Five simple rules of the kind that a team would write to govern these files with a general linter.
rules:
  column-named:
    given: ["$.models[*].columns[*]", "$.schema.columns[*]"]
    then: { field: name, function: truthy }
  column-snake-case:
    given: ["$.models[*].columns[*].name", "$.schema.columns[*].name"]
    then: { function: pattern, functionOptions: { match: "^[A-Za-z_]" } }
  model-named:
    given: $.models[*]
    then: { field: name, function: truthy }
  contract-owned:
    given: $.metadata
    then: { field: owner, function: truthy }
  contract-versioned:
    given: $.metadata.version
    then: { function: pattern, functionOptions: { match: '^\d+\.\d+\.\d+$' } }
