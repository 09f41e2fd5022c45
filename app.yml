# The GitHub App's manifest. `holdfast setup` registers the App from it, and `holdfast serve` warns if the
# registered App lacks any of these permissions or events.
name: Holdfast
description: >-
  Data governance on pull requests: identity, uniqueness, contract and classification checks for Fabric, dbt,
  data contracts and ontologies.
public: false

default_permissions:
  # The check run, its annotations and its buttons.
  checks: write
  # Fetching with git, and committing fixes and the organisation's policy.
  contents: write
  # GitHub sends comments on pull requests as issue_comment events.
  issues: read
  # The merge_group event.
  merge_queues: read
  # A commenter's permission, and a repository's topics and custom property values.
  metadata: read
  # Whether a repository's admins may edit a custom property that a rollout wave matches.
  organization_custom_properties: read
  # Replies, reactions and the policy's pull request.
  pull_requests: write

# Every App also gets installation and installation_repositories, which can't be subscribed to.
default_events:
  - check_run
  - check_suite
  - issue_comment
  - merge_group
  - pull_request
  - push
