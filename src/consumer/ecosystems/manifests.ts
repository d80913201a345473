// Apart from the ecosystems' code, so that `check` can tell that a change touches no pin without loading any.

/** The files that may name a dependency, by ecosystem. */
export const manifestNames = {
  go: /(^|\/)go\.mod$/,
  npm: /(^|\/)(package\.json|pnpm-workspace\.yaml)$/,
  maven: /(^|\/)pom\.xml$/,
  gradle: /\.gradle(\.kts)?$|(^|\/)gradle\.properties$|\.versions\.toml$|(^|\/)buildSrc\/.*\.kt$/,
  python:
    /(^|\/)(?:(?:[\w.-]*(?:requirements|constraints)[\w.-]*|requirements\/[^/]+)\.(?:txt|in)|pyproject\.toml|Pipfile|setup\.py)$/i,
};
