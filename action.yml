name: api-steward
description: Tells each pull request which compatibility promise its APIs make, and whether it keeps them
branding:
  icon: shield
  color: blue

# Defaults are in the code: one here would override the settings.
inputs:
  paths:
    description: Files, folders or API ids to check, one a line. By default, every API under the working directory.
  against:
    description: A branch, tag, commit, file or folder to compare with, or `latest-release`. By default, the event decides.
  fail-on:
    description: "Which changes fail the step: `breaking`, `dangerous` or `never`. By default, as the settings say."
  config:
    description: The path of `apx.yaml`, where it is not in its usual place.
  settings:
    description: The path of the settings, where they are not in `.github/api-steward.yml`.
  working-directory:
    description: The folder to work in, from the workspace. Other paths are relative to it.
  token:
    description: Fetches what the checkout lacks, reads labels and writes the comment.
    default: ${{ github.token }}
  upstream-token:
    description: Reads the private repositories under `consumers:` in the settings, and a private catalog. By default, `token` does.
  comment:
    description: "`auto` keeps one comment on a pull request that touches an API, and is the default. `never` writes none."
  comment-key:
    description: Tells this step's comment from other steps'. By default, the action, its working directory and its paths.
  sarif-file:
    description: Where to write the report as SARIF, for code scanning.

outputs:
  ok:
    description: "`true` where nothing blocks, else `false`."
  breaking:
    description: The number of breaking changes, allowed and accepted ones included.
  bump:
    description: "The largest change to any API: `major`, `minor`, `patch` or `none`."
  report-file:
    description: The path of the report as JSON.

runs:
  using: node24
  main: actions/check/index.js
