- id: holdfast
  name: Holdfast
  description: Checks what this branch, with the commit being made, changes in dashboards, dbt models, contracts and ontologies.
  language: node
  entry: holdfast check
  pass_filenames: false
  # A commit that only deletes a contract matches no file, and must be checked too.
  always_run: true
  stages: [pre-commit]
  minimum_pre_commit_version: 3.2.0
