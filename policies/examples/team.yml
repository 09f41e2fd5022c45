# One team's own file, in .github/holdfast.yml of its repository. It is laid over the organisation's policy,
# and has no effect on a rule that the organisation locks.
version: 1

rules:
  # People are paged by our freshness promises, so weakening one should stop the merge.
  contract/sla-weakened: error

ignore:
  - "scratch/**"

overrides:
  # These are being retired. We want to hear of breaks, and not be held up by them.
  - paths: ["legacy/**"]
    rules: { "contract/*": warning }

# The contract and the dbt model describe the same table, so they must agree.
bindings:
  - { contract: lending.loan, model: fct_loan }

waivers:
  - rule: contract/column-removed
    subject: lending.loan.fax_number
    reason: Its last reader was switched off in November.
    until: 2027-03-01
