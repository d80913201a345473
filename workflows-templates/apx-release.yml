# Checks an app's APIs on each pull request, and submits them to the canonical repository on merge.
name: Submit APIs

on:
  pull_request:
    # A label can accept a break, and an edit can change the base branch.
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]
  merge_group:
  push:
    branches: ["$default-branch"]
    # Such as proto/payments/ledger/v1/v1.2.3, which asks for that version.
    tags: ["*/**/v[0-9]*"]
  workflow_dispatch:

permissions: {}

concurrency:
  group: api-submit-${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: ${{ github.event.action == 'synchronize' }}

jobs:
  check:
    if: github.event_name == 'pull_request' || github.event_name == 'merge_group'
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: read
      pull-requests: write # for the comment
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: OWNER/api-steward@main

  submit:
    if: (github.ref == 'refs/heads/$default-branch' || github.ref_type == 'tag') && github.event_name != 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: read
      pull-requests: read # for the label that accepts a break
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: OWNER/api-steward/actions/release@main
        with:
          command: submit
          # It must be able to write contents and pull requests in the canonical repository.
          upstream-token: ${{ secrets.API_STEWARD_UPSTREAM_TOKEN }}
