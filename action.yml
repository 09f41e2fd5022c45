name: Holdfast
description: Checks a pull request's dashboards, dbt models, data contracts and ontologies. Needs actions/checkout with fetch-depth 0.
inputs:
  base:
    description: The commit or branch to merge into.
    default: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
  head:
    description: The change. A pull request's own head, so that lines match its diff.
    default: ${{ github.event.pull_request.head.sha || github.sha }}
  org-policy:
    description: The path of the organisation's policy, checked out from somewhere that the change cannot edit.
    default: ""
  sarif:
    description: A path to write SARIF to as well.
    default: ""
runs:
  using: composite
  steps:
    - name: Build Holdfast
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm ci --include=dev --ignore-scripts && npm run build
    - name: Check
      shell: bash
      # Inputs travel as variables, so that none can become shell code.
      env:
        HOLDFAST: ${{ github.action_path }}/dist/holdfast.js
        BASE: ${{ inputs.base }}
        HEAD: ${{ inputs.head }}
        ORG_POLICY: ${{ inputs.org-policy }}
        SARIF: ${{ inputs.sarif }}
      run: |
        check=(node "$HOLDFAST" check --head="$HEAD" --repo-name="$GITHUB_REPOSITORY")
        # The first push of a branch has only zeros before it. Holdfast then takes the default branch.
        if [[ ! $BASE =~ ^0*$ ]]; then check+=(--base="$BASE"); fi
        if [[ $ORG_POLICY ]]; then check+=(--org-policy="$ORG_POLICY"); fi
        status=0
        "${check[@]}" --format github || status=$?
        if ((status < 2)); then
          "${check[@]}" --format markdown >>"$GITHUB_STEP_SUMMARY" || true
          if [[ $SARIF ]]; then "${check[@]}" --format sarif >"$SARIF" || true; fi
        fi
        exit "$status"
