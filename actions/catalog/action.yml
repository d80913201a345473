name: api-steward catalog
description: Brings the API catalog up to date with the release tags
branding:
  icon: book
  color: blue

# Defaults are in the code: one here would override the settings.
inputs:
  mode:
    description: >-
      `commit` pushes the catalog to the branch, `pull-request` proposes it, and `check` fails where it is out of date.
      By default `check` on a pull request and in the merge queue, else `commit`.
  output:
    description: The catalog's file. By default `catalog/catalog.yaml`.
  prune:
    description: "`true` drops the entries whose tags were deleted."
  site:
    description: A folder to build the catalog's site in. By default, no site is built.
  site-history:
    description: How many of each API's newest releases have their changes listed on the site. By default, all.
  site-cache:
    description: A file that keeps the site's comparisons, so that a later run compares only new releases. Save it with actions/cache.
  publish:
    description: "`true` also pushes the catalog as an OCI artifact, which needs the permission `packages: write`."
  config:
    description: The path of `apx.yaml`, where it is not in its usual place.
  settings:
    description: The path of the settings, where they are not in `.github/api-steward.yml`.
  working-directory:
    description: The folder to work in, from the workspace. Other paths are relative to it.
  token:
    description: Fetches the tags, pushes the commit and opens the pull request.
    default: ${{ github.token }}
  upstream-token:
    description: Reads the tags of private `api_sources`. By default, `token`.

outputs:
  changed:
    description: "`true` where the committed catalog was out of date, else `false`."
  file:
    description: The path of the catalog, from the repository's root.
  commit:
    description: The commit that was pushed, in `commit` mode.
  pull-request-url:
    description: The pull request that holds the change, in `pull-request` mode.

runs:
  using: node24
  main: index.js
