# Opens a pull request for each pinned API that is deprecated upstream, and keeps it up to date.
name: Upgrade APIs

on:
  schedule:
    - cron: "23 5 * * *"
  # A merged upgrade may conflict with the other ones.
  push:
    branches: ["$default-branch"]
    paths: ["**/apx.lock", "**/api.yaml", ".github/api-steward.y*ml"]
  workflow_dispatch:

permissions: {}

concurrency:
  group: api-upgrade

jobs:
  upgrade:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write # for the branches
      pull-requests: write
      issues: write # for an API with no successor
      packages: read # for a catalog that is an OCI artifact
    steps:
      - uses: actions/checkout@v6
        with:
          ref: "$default-branch"
          persist-credentials: false
      # Set up your package managers and their registries here, for the lock files.
      - uses: OWNER/api-steward/actions/upgrade@main
        with:
          # The workflow's own token does not start the pull request's checks.
          token: ${{ secrets.API_STEWARD_UPGRADE_TOKEN || github.token }}
          upstream-token: ${{ secrets.API_STEWARD_UPSTREAM_TOKEN }}
