# The vendors' guides, to the letter. A new major version still excuses a breaking change.
version: 1
mode: enforce
rules:
  "*": default
  "identity/*": error
  "uniqueness/*": error
  "contract/*": error
  "classification/*": error
  quality/layer-minimum: warning
