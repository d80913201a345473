# Moves a released API to its next lifecycle, or announces or postpones its end.
# The workflow that releases APIs follows this one, by its name, and brings the catalog up to date.
name: Promote an API
run-name: Promote ${{ inputs.api || 'the API' }} to ${{ inputs.lifecycle }}

on:
  workflow_dispatch:
    inputs:
      api:
        description: The API's id, folder or file, such as proto/payments/ledger/v1. Leave it empty where there is only one
      lifecycle:
        description: Its new lifecycle
        type: choice
        options: [beta, stable, deprecated, sunset]
        required: true
      successor:
        description: The id of the API that replaces it
      sunset:
        description: The last day on which it is served, as YYYY-MM-DD
      version:
        description: The version to tag, if not the next one
      dry-run:
        description: Only show what would be done
        type: boolean
        default: false

permissions: {}

# Not the releases' group, in which a later merge would replace a promotion that waits.
concurrency:
  group: api-promote-${{ inputs.api }}

jobs:
  promote:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: write # for the tag and the release
    steps:
      - uses: actions/checkout@v6
        with:
          # Whichever branch the run was started from, the merged settings decide.
          ref: "$default-branch"
          persist-credentials: false
      - uses: OWNER/api-steward/actions/release@main
        with:
          command: promote
          paths: ${{ inputs.api }}
          lifecycle: ${{ inputs.lifecycle }}
          successor: ${{ inputs.successor }}
          sunset: ${{ inputs.sunset }}
          version: ${{ inputs.version }}
          dry-run: ${{ inputs.dry-run }}
          # The tag goes on the released commit. If workflows have changed since, that may take a token that can write them.
          token: ${{ secrets.API_STEWARD_PROMOTE_TOKEN || github.token }}
