# Publishes the npm, Python and Maven packages of each API release. Go needs none: its module is in the tag.
# Each job runs once its registry's variable is set.
name: Publish API packages

on:
  # Not on releases or tags: those that a workflow makes start nothing.
  workflow_run:
    workflows: [Release APIs, APIs, Promote an API]
    types: [completed]
    branches: ["$default-branch"]
  workflow_dispatch:
    inputs:
      tags:
        description: The release tags to publish, with spaces between
        required: true

permissions: {}

# No run may replace another that waits, since each has tags of its own.
concurrency:
  group: api-packages-${{ github.event.workflow_run.id || github.run_id }}

jobs:
  tags:
    if: github.event.workflow_run.event != 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: read
    outputs:
      tags: ${{ inputs.tags || steps.new.outputs.tags }}
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
          persist-credentials: false
      - id: new
        name: Find the releases of that run
        if: github.event_name == 'workflow_run'
        env:
          SINCE: ${{ github.event.workflow_run.created_at }}
        run: |
          format='%(creatordate:unix) %(refname:strip=2) %(trailers:key=Released-By,valueonly,separator=%x20)'
          tags=$(git for-each-ref --sort=creatordate --format="$format" refs/tags |
            awk -v since="$(date --date="$SINCE" +%s)" '$1 >= since && $3 == "api-steward" { printf "%s ", $2 }')
          echo "tags=$tags" >> "$GITHUB_OUTPUT"

  npm:
    needs: tags
    if: needs.tags.outputs.tags != '' && vars.API_STEWARD_NPM_REGISTRY != ''
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: read
      packages: write # for GitHub Packages
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
          persist-credentials: false
      - id: gen
        uses: OWNER/api-steward/actions/gen@main
        with:
          language: typescript
          tags: ${{ needs.tags.outputs.tags }}
      - name: Publish
        if: ${{ !cancelled() && steps.gen.outputs.folders != '' }}
        env:
          FOLDERS: ${{ steps.gen.outputs.folders }}
          REGISTRY: ${{ vars.API_STEWARD_NPM_REGISTRY }}
          TOKEN: ${{ secrets.API_STEWARD_NPM_TOKEN || github.token }}
        run: |
          export npm_config_userconfig="$RUNNER_TEMP/npmrc"
          address=${REGISTRY#*:}
          printf 'registry=%s\n%s/:_authToken=%s\n' "$REGISTRY" "${address%/}" "$TOKEN" > "$npm_config_userconfig"
          while IFS= read -r folder; do
            cd "$folder"
            version=$(node --print 'require("./package.json").version')
            package=$(node --print 'require("./package.json").name')@$version
            if [ -n "$(npm view "$package" version 2> /dev/null)" ]; then
              echo "$package is published already."
            elif [[ $version == *-* ]]; then
              npm publish --tag next
            else
              npm publish --tag latest
            fi
          done <<< "$FOLDERS"

  python:
    needs: tags
    if: needs.tags.outputs.tags != '' && vars.API_STEWARD_PYPI_REPOSITORY != ''
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
          persist-credentials: false
      - id: gen
        uses: OWNER/api-steward/actions/gen@main
        with:
          language: python
          tags: ${{ needs.tags.outputs.tags }}
      - name: Publish
        if: ${{ !cancelled() && steps.gen.outputs.folders != '' }}
        env:
          FOLDERS: ${{ steps.gen.outputs.folders }}
          TWINE_REPOSITORY_URL: ${{ vars.API_STEWARD_PYPI_REPOSITORY }}
          TWINE_USERNAME: ${{ vars.API_STEWARD_PYPI_USERNAME || '__token__' }}
          TWINE_PASSWORD: ${{ secrets.API_STEWARD_PYPI_TOKEN }}
        run: |
          python3 -m venv "$RUNNER_TEMP/publish"
          PATH="$RUNNER_TEMP/publish/bin:$PATH"
          pip install --quiet hatchling twine
          while IFS= read -r folder; do
            cd "$folder"
            hatchling build
            for file in dist/*; do
              # Only PyPI itself takes --skip-existing.
              said=$(twine upload --non-interactive --verbose "$file" 2>&1) ||
                grep --quiet --ignore-case --extended-regexp 'already exists|409 Conflict' <<< "$said" ||
                { echo "$said"; exit 1; }
            done
          done <<< "$FOLDERS"

  maven:
    needs: tags
    if: needs.tags.outputs.tags != '' && vars.API_STEWARD_MAVEN_REPOSITORY != ''
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: read
      packages: write # for GitHub Packages
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
          persist-credentials: false
      - id: gen
        uses: OWNER/api-steward/actions/gen@main
        with:
          language: java
          tags: ${{ needs.tags.outputs.tags }}
      - name: Publish
        if: ${{ !cancelled() && steps.gen.outputs.folders != '' }}
        env:
          FOLDERS: ${{ steps.gen.outputs.folders }}
          REPOSITORY: ${{ vars.API_STEWARD_MAVEN_REPOSITORY }}
          USERNAME: ${{ vars.API_STEWARD_MAVEN_USERNAME || github.actor }}
          PASSWORD: ${{ secrets.API_STEWARD_MAVEN_TOKEN || github.token }}
        run: |
          cat > "$RUNNER_TEMP/settings.xml" << 'XML'
          <settings>
            <servers>
              <server><id>apis</id><username>${env.USERNAME}</username><password>${env.PASSWORD}</password></server>
            </servers>
            <profiles>
              <profile>
                <id>apis</id>
                <repositories><repository><id>apis</id><url>${env.REPOSITORY}</url></repository></repositories>
              </profile>
            </profiles>
          </settings>
          XML
          while IFS= read -r folder; do
            cd "$folder"
            { read -r group; read -r artifact; read -r version; } < <(sed -nE 's/^  <(groupId|artifactId|version)>(.*)<.*/\2/p' pom.xml)
            pom="${REPOSITORY%/}/${group//.//}/$artifact/$version/$artifact-$version.pom"
            if curl --silent --fail --location --output /dev/null --user "$USERNAME:$PASSWORD" "$pom"; then
              echo "$group:$artifact:$version is published already."
            else
              mvn --batch-mode --settings "$RUNNER_TEMP/settings.xml" --activate-profiles apis package \
                org.apache.maven.plugins:maven-deploy-plugin:3.1.4:deploy "-DaltDeploymentRepository=apis::$REPOSITORY"
            fi
          done <<< "$FOLDERS"
