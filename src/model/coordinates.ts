import { majorOf } from "./api-id.ts";

/** Who publishes an API. */
export interface Publisher {
  org: string;
  repo: string;
  /** Replaces the repository's address in Go paths. */
  importRoot?: string;
  /** Such as `github.com/acme/apis`, which is the default for the org `acme` and the repo `apis`. */
  sourceRepo?: string;
}

/** An API's names in each ecosystem. They are APX's, so that either tool finds what the other published. */
export interface Coordinates {
  go: { module: string; import: string };
  python: { distribution: string; import: string };
  maven: { group: string; artifact: string; package: string };
  npm: { package: string };
  cargo: { crate: string };
  /** The API Repository's name, with the version where one is given. */
  urn: string;
}

interface IdParts {
  format: string;
  domain?: string;
  name: string;
  line: string;
}

export function partsOfId(id: string): IdParts {
  const [format = "", ...rest] = id.split("/");
  const [line = "", name = "", domain] = rest.reverse();
  return { format, domain, name, line };
}

/** A repository's address with no scheme, user or `.git`, whichever way it was written. */
export function repositoryAddress(url: string): string {
  return url
    .trim()
    .replace(/^[\w.-]+@([^:/]+):(?!\/)/, "$1/")
    .replace(/^[a-z+]+:\/\/(?:[^/]*@)?/i, "")
    .replace(/(?:\.git)?\/*$/, "");
}

export function sourceRepoOf({ org, repo, sourceRepo }: Publisher): string {
  return sourceRepo ? repositoryAddress(sourceRepo) : `github.com/${org}/${repo}`;
}

export function coordinatesOf(api: Publisher & { id: string; version?: string }): Coordinates {
  const { format, domain, name, line } = partsOfId(api.id);
  const major = majorOf(line);
  const path = domain === undefined ? [name] : [domain, name];
  const goRoot = api.importRoot?.replace(/\/+$/, "") || sourceRepoOf(api);
  const goBase = [goRoot, format, ...path].join("/");

  const org = api.org.toLowerCase();
  const words = [...path, line].map((word) => word.toLowerCase());
  const stem = words.join("-");
  // No language takes a hyphen in the name of a package.
  const dotted = words.join(".").replaceAll("-", "_");
  const group = `com.${org.replaceAll("-", ".")}.apis`;
  const version = api.version === undefined ? [] : [api.version.replace(/^v/, "")];
  return {
    go: { module: major > 1 ? `${goBase}/v${major}` : goBase, import: `${goBase}/v${major}` },
    python: { distribution: `${org}-${stem}`, import: `${org.replaceAll("-", "_")}_apis.${dotted}` },
    maven: { group, artifact: `${stem}-proto`, package: `${group}.${dotted}` },
    npm: { package: `@${org}/${stem}-proto` },
    cargo: { crate: `${org}-${stem}-proto` },
    urn: [group, format, path.join("-").toLowerCase(), ...version].join(":"),
  };
}

/**
 * A module's path has no suffix before v2, so its root is the folder above the line. Undefined for a line such as
 * `v1beta1`: the tags that Go reads leave the line to the major version.
 */
export function goModFileOf(id: string): string | undefined {
  const { line } = partsOfId(id);
  if (line !== `v${majorOf(line)}`) return undefined;
  return majorOf(line) > 1 ? `${id}/go.mod` : `${id.slice(0, -line.length)}go.mod`;
}

/** A version as Python spells it: `v1.0.0-beta.1` is `1.0.0b1`. */
export function pythonVersion(version: string): string {
  const short: Record<string, string> = { alpha: "a", beta: "b", rc: "rc" };
  return version
    .replace(/^v/, "")
    .replace(/-(alpha|beta|rc)\.?(\d*)/, (_, label: string, count: string) => `${short[label]}${count || 0}`);
}
