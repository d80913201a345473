import type SemVer from "semver/classes/semver.js";
import parse from "semver/functions/parse.js";

const firstVersion = /(\d+)(?:\.(\d+))?(?:\.(\d+))?(?:(a|b|rc)(\d+)|(-[\dA-Za-z][\w.-]*))?/;
const pythonLabels: Record<string, string> = { a: "alpha", b: "beta", rc: "rc" };

/** The first version in a range or a tag, in any ecosystem's spelling, as `v1.2.3`. */
export function versionIn(text: string | undefined): string | undefined {
  const [, major, minor = 0, patch = 0, label, count, rest = ""] = firstVersion.exec(text ?? "") ?? [];
  const prerelease = label ? `-${pythonLabels[label]}.${count}` : rest;
  const version = parse(`${major}.${minor}.${patch}${prerelease}`, true);
  return version ? `v${version.version}` : undefined;
}

function semverOf(version: string | undefined): SemVer | null {
  return parse(version ?? "", true);
}

export function isVersion(text: string): boolean {
  return parse(text) !== null;
}

/** What is no version comes first. */
export function compareVersions(first: string | undefined, second: string | undefined): number {
  const [a, b] = [semverOf(first), semverOf(second)];
  return a && b ? a.compare(b) : Number(a !== null) - Number(b !== null);
}

export function majorOfVersion(version: string | undefined): number | undefined {
  return semverOf(version)?.major;
}

export function withoutV(version: string): string {
  return version.replace(/^v/, "");
}
