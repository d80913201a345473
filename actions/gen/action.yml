name: api-steward gen
description: Generates the packages of released APIs, ready to be published
branding:
  icon: package
  color: blue

inputs:
  language:
    description: "`typescript`, `python`, `java` or `go`."
    required: true
  tags:
    description: Release tags that the checkout has, with spaces or line breaks between.
    required: true
  config:
    description: The path of `apx.yaml`, where it is not in its usual place.
  settings:
    description: The path of the settings, where they are not in `.github/api-steward.yml`.
  working-directory:
    description: The folder to work in, from the workspace. Other paths are relative to it.

outputs:
  folders:
    description: The packages' folders, one a line, each after those that it depends on.

runs:
  using: node24
  main: index.js
