# Checks the APIs of any repository on each pull request, and releases and catalogs them on merge.
name: APIs

on:
  pull_request:
    # A label can accept a break, and an edit can change the base branch.
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]
  merge_group:
  push:
    branches: ["$default-branch"]
  # Not on tags: those that a workflow pushes, or more than three at once, start nothing.
  workflow_run:
    workflows: [Promote an API]
    types: [completed]
  # For tags pushed by hand or in api_sources, and for sunset dates that pass.
  schedule:
    - cron: "23 4 * * *"
  workflow_dispatch:

permissions: {}

# On the default branch, every run does all that is due, so one that waits can replace another.
concurrency:
  group: apis-${{ github.event.pull_request.number || github.ref }}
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

  release:
    if: github.ref == 'refs/heads/$default-branch' && github.event_name != 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write # for tags and releases
      pull-requests: read # for the label that accepts a break
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: OWNER/api-steward/actions/release@main

  catalog:
    needs: release
    # One API that was refused must not keep the others out of the catalog.
    if: ${{ !cancelled() && needs.release.result != 'skipped' }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write
      pull-requests: write # for the mode pull-request, which a protected branch needs
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # So that the site compares only the new releases.
      - if: vars.API_STEWARD_PAGES == 'true'
        uses: actions/cache@v5
        with:
          path: ${{ runner.temp }}/api-site-cache
          key: api-site-${{ github.run_id }}
          restore-keys: api-site-
      - uses: OWNER/api-steward/actions/catalog@main
        with:
          mode: ${{ vars.API_STEWARD_CATALOG_MODE || 'commit' }}
          site: ${{ vars.API_STEWARD_PAGES == 'true' && format('{0}/api-site', runner.temp) || '' }}
          site-cache: ${{ runner.temp }}/api-site-cache
          upstream-token: ${{ secrets.API_STEWARD_UPSTREAM_TOKEN }}
      - if: vars.API_STEWARD_PAGES == 'true'
        uses: actions/upload-pages-artifact@v5
        with:
          path: ${{ runner.temp }}/api-site
          include-hidden-files: true # for .well-known

  pages:
    needs: catalog
    if: ${{ !cancelled() && needs.catalog.result == 'success' && vars.API_STEWARD_PAGES == 'true' }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
