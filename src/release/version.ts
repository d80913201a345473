import type SemVer from "semver/classes/semver.js";
import parse from "semver/functions/parse.js";
import { StewardError } from "../model/errors.ts";
import type { Lifecycle } from "../model/lifecycle.ts";
import { nextVersion, type VersionQuestion } from "../model/next-version.ts";
import { isPrerelease } from "../model/release.ts";

/** Undefined where the text is no version to release. */
export function versionIn(text: string): SemVer | undefined {
  const version = parse(text);
  // Build metadata does not order versions, and Go refuses it.
  return version?.build.length === 0 ? version : undefined;
}

export function parseVersion(text: string): SemVer {
  const version = versionIn(text);
  if (version) return version;
  throw new StewardError(`"${text}" is no version to release. Write it as v1.2.3 or v1.2.3-beta.1.`);
}

/** The version for a release that is going to be made, even of unchanged schemas. */
export function chooseVersion({ major, released, lifecycle, bump }: VersionQuestion): string {
  const version = nextVersion({
    major,
    released,
    lifecycle: lifecycle === "sunset" ? "deprecated" : lifecycle,
    bump: bump === "none" ? "patch" : bump,
  });
  if (version === null) throw new Error("An edit always has a next version");
  return version;
}

const allowedLabels: Partial<Record<Lifecycle, string[]>> = {
  experimental: ["alpha"],
  beta: ["alpha", "beta", "rc"],
};

/** Why a version that was asked for cannot be given. */
export function versionFault(text: string, question: VersionQuestion): string | undefined {
  const { major, released, lifecycle, bump } = question;
  const version = parseVersion(text);
  const suggested = chooseVersion(question);
  const cure = `Use ${suggested}, or leave the version out.`;
  if (version.major !== major) return `${text} is not on the line v${major}. ${cure}`;

  const labels = major === 0 ? undefined : allowedLabels[lifecycle];
  if (labels && !labels.includes(/^[a-z]*/.exec(String(version.prerelease[0] ?? ""))?.[0] ?? "")) {
    const suffixes = labels.map((label) => `-${label}.N`).join(" or ");
    return `A release that is ${lifecycle} needs a prerelease version, ending in ${suffixes}. ${cure}`;
  }
  if (lifecycle === "stable" && isPrerelease(text)) return `A stable release cannot be a prerelease. ${cure}`;

  const newest = released.at(-1);
  if (newest === undefined) return undefined;
  if (version.compare(newest) <= 0) return `${text} is not above the latest release, ${newest}. ${cure}`;
  if (version.compareMain(suggested) >= 0) return undefined;
  return `${text} is a patch version, and ${bump === "major" ? "a break" : "an addition"} takes a minor one. ${cure}`;
}
