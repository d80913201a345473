import SemVer from "semver/classes/semver.js";
import type { Lifecycle } from "./lifecycle.ts";
import type { Bump } from "./report.ts";

export interface VersionQuestion {
  major: number;
  /** The line's versions so far, oldest first. */
  released: readonly string[];
  /** The lifecycle that the release will have. */
  lifecycle: Lifecycle;
  /** A break that may stay on this line counts as "major" here, and takes a minor version. */
  bump: Bump;
}

/** The version for a change that stays on its line. Null where there is nothing to release. */
export function nextVersion({ major, released, lifecycle, bump }: VersionQuestion): string | null {
  if (lifecycle === "sunset") return null;
  const versions = released.map((version) => new SemVer(version)).sort((a, b) => a.compare(b));
  const latest = versions.at(-1);
  const label = major === 0 ? undefined : prereleaseLabels[lifecycle];
  const graduates = major > 0 && label === undefined && !versions.some(isFinal);
  if (latest && bump === "none" && !graduates) return null;

  const core = nextCore(major, versions, bump);
  if (label === undefined) return `v${core}`;
  const first = new SemVer(`${core}-${label}.1`);
  // After beta.2 comes beta.3, and after rc.1 comes rc.2: a version never goes down.
  return `v${latest && latest.compare(first) >= 0 ? latest.inc("prerelease").version : first.version}`;
}

const prereleaseLabels: Partial<Record<Lifecycle, string>> = { experimental: "alpha", beta: "beta" };

function isFinal(version: SemVer): boolean {
  return version.prerelease.length === 0;
}

function nextCore(major: number, versions: readonly SemVer[], bump: Bump): string {
  const latest = versions.at(-1);
  if (!latest) return major === 0 ? "0.1.0" : `${major}.0.0`;
  const underWay = new SemVer(`${latest.major}.${latest.minor}.${latest.patch}`);
  const lastFinal = versions.findLast(isFinal);
  if (!lastFinal) return underWay.version;
  const needed = new SemVer(lastFinal.version).inc(bump === "major" || bump === "minor" ? "minor" : "patch");
  return (needed.compare(underWay) > 0 ? needed : underWay).version;
}
