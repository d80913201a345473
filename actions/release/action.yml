name: api-steward release
description: Tags each API that changed and publishes its notes, promotes an API, or submits it to the canonical repository
branding:
  icon: tag
  color: blue

inputs:
  command:
    description: "`prepare` releases what changed, and is the default. `promote` gives released schemas a new lifecycle. `submit` opens a pull request in the canonical repository."
  paths:
    description: Files, folders or API ids, one a line. By default, every API under the working directory.
  version:
    description: The version to give one API. By default, the one that its changes call for.
  lifecycle:
    description: "The lifecycle to give one API: `experimental`, `beta`, `stable`, `deprecated` or `sunset`. `promote` needs it."
  successor:
    description: For `promote`, the id of the API that replaces this one.
  sunset:
    description: For `promote`, the last day on which the API is served, as YYYY-MM-DD.
  canonical-repo:
    description: For `submit`, the canonical repository as `owner/name`. By default, the one in `apx.yaml`.
  dry-run:
    description: "`true` shows what would be done, and writes nothing."
  force:
    description: "`true` releases a sunset API, or sets a sunset date that is past. It never moves a tag or lets a break pass."
  config:
    description: The path of `apx.yaml`, where it is not in its usual place.
  settings:
    description: The path of the settings, where they are not in `.github/api-steward.yml`.
  working-directory:
    description: The folder to work in, from the workspace. Other paths are relative to it.
  token:
    description: "Pushes tags and publishes releases (`contents: write`), and reads labels (`pull-requests: read`)."
    default: ${{ github.token }}
  upstream-token:
    description: For `submit`, pushes a branch to the canonical repository and opens the pull request there.

outputs:
  ok:
    description: "`true` where nothing was refused and nothing failed, else `false`."
  released:
    description: "`true` where this run pushed a tag, else `false`."
  tags:
    description: The tags that this run pushed, as a JSON list.
  pull-requests:
    description: For `submit`, the addresses of the open pull requests, as a JSON list.
  report-file:
    description: The path of the result as JSON.

runs:
  using: node24
  main: index.js
