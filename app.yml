# What `api-steward bot --setup` registers at GitHub. docs/bot.md says what each permission is for.
name: api-steward
description: Tells each pull request which compatibility promise its APIs make, and whether it keeps them
url: https://github.com/settings/apps
public: false

default_events:
  - check_run
  - check_suite
  - issue_comment
  - merge_group
  - pull_request
  - push
  - registry_package

default_permissions:
  checks: write
  contents: write
  issues: write
  merge_queues: read
  metadata: read
  packages: read
  pull_requests: write
