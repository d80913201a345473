import type SemVer from "semver/classes/semver.js";
import parse from "semver/functions/parse.js";
import { type Lifecycle, parseLifecycle } from "./lifecycle.ts";

export interface Tag {
  name: string;
  /** An annotated tag's message; "" for a lightweight one. */
  message: string;
  /** When the tag, or a lightweight tag's commit, was made, as YYYY-MM-DD in UTC. */
  date?: string;
  /** Absent where it names anything else, such as another tag. */
  commit?: string;
}

export interface Release {
  tag: string;
  /** With its `v`. */
  version: string;
  date?: string;
  lifecycle: Lifecycle;
  successor?: string;
  sunset?: string;
  /** The words of its `Tags:` line. */
  keywords?: string[];
}

export const plainTagFormat = "v{version}";

/** The tag that a format gives a version, which has its `v`. */
export function filledTag(format: string, id: string, version: string): string {
  return format.replaceAll("{subdir}", id).replaceAll("{version}", version.slice(1));
}

/** A release with its version parsed, so that sorting parses nothing. */
export interface Ranked {
  release: Release;
  semver: SemVer;
}

const trailers = {
  lifecycle: /^Lifecycle:[ \t]*(\S+)[ \t\r]*$/im,
  successor: /^Successor:[ \t]*(\S+)[ \t\r]*$/im,
  sunset: /^Sunset:[ \t]*(\d{4}-\d\d-\d\d)\S*[ \t\r]*$/im,
  keywords: /^Tags:(.*)/im,
};

/** A tag as the release of a version. Undefined where that is no version. */
export function rank(tag: Tag, versionText: string): Ranked | undefined {
  const semver = parse(versionText);
  if (!semver) return undefined;
  const trailer = (key: keyof typeof trailers): string | undefined => trailers[key].exec(tag.message)?.[1];
  const stated = parseLifecycle(trailer("lifecycle") ?? "") ?? lifecycleOfPrerelease(semver.prerelease[0]);
  const release: Release = {
    tag: tag.name,
    date: tag.date,
    version: `v${semver.version}`,
    lifecycle: stated === "stable" && semver.major === 0 ? "experimental" : stated,
    successor: trailer("successor"),
    sunset: trailer("sunset"),
    keywords: trailer("keywords")?.match(/[^,\s](?:[^,]*[^,\s])?/g) ?? undefined,
  };
  return { release, semver };
}

export function lifecycleOfPrerelease(label: string | number | undefined): Lifecycle {
  if (label === undefined) return "stable";
  return /^(beta|rc|preview)/i.test(String(label)) ? "beta" : "experimental";
}

/** A dash in build metadata, as in v1.0.0+build-7, makes no prerelease. */
export function isPrerelease(version: string): boolean {
  return /^v?\d+(?:\.\d+)*-/.test(version);
}
