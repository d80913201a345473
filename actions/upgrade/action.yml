name: api-steward upgrade
description: Opens a pull request for each pinned API that is deprecated upstream, and says what will break
branding:
  icon: arrow-up-circle
  color: blue

# Defaults are in the code: one here would override the settings.
inputs:
  catalog:
    description: A catalog or an API Repository, by path or address, in place of those that the repository names.
  lock-files:
    description: >-
      Which lock files to refresh: `all`, the default; `no-code`, only with the package managers that can be kept from
      running any code of the repository or its dependencies; or `none`.
  config:
    description: The path of `apx.yaml`, where it is not in its usual place.
  settings:
    description: The path of the settings, where they are not in `.github/api-steward.yml`.
  working-directory:
    description: A folder of the checkout, from the workspace. Other paths are relative to it.
  token:
    description: Pushes the branches, and opens the pull requests and issues.
    default: ${{ github.token }}
  upstream-token:
    description: Reads private catalogs and contracts. By default, `token`.

outputs:
  outcomes:
    description: A JSON list with `api`, `kind`, `status`, and `url` or `reason`, for each pull request and issue.

runs:
  using: node24
  main: index.js
