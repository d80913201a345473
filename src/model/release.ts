import compare from "semver/functions/compare.js";
import parse from "semver/functions/parse.js";
import { lineOfId, majorOf } from "./api-id.ts";
import { type Lifecycle, parseLifecycle } from "./lifecycle.ts";

export interface Tag {
  name: string;
  /** An annotated tag's message; "" for a lightweight one. */
  message: string;
  /** When the tag, or a lightweight tag's commit, was made, as YYYY-MM-DD in UTC. */
  date?: string;
}

export interface Release {
  tag: string;
  /** With its `v`. */
  version: string;
  date?: string;
  lifecycle: Lifecycle;
  successor?: string;
  sunset?: string;
}

/** How one API's release tags are named. */
export interface TagScheme {
  id?: string;
  line?: string;
  /** A pattern with `{version}`, and perhaps `{subdir}` for the id. It holds beside the two standard shapes. */
  format?: string;
}

export const plainTagFormat = "v{version}";

/** A repository's tags, read as releases of its APIs. */
export class ReleaseIndex {
  readonly #tags: readonly Tag[];
  readonly #byId = new Map<string, Release[]>();

  constructor(tags: readonly Tag[], formatNames: readonly string[]) {
    this.#tags = tags;
    for (const tag of tags) {
      const [, prefix, version] = /^([^/]+\/.+)\/v(\d.*)$/.exec(tag.name) ?? [];
      if (!prefix || !version || !formatNames.includes(prefix.slice(0, prefix.indexOf("/")))) continue;
      const release = releaseOf(tag, version);
      if (!release) continue;
      // The long shape ends its prefix with the line; the short one leaves the line to the major version.
      const id = Number.isNaN(majorOf(lineOfId(prefix))) ? `${prefix}/v${parseInt(version)}` : prefix;
      const releases = this.#byId.get(id) ?? [];
      releases.push(release);
      this.#byId.set(id, releases);
    }
  }

  /** The APIs that tags of the two standard shapes name. */
  ids(): string[] {
    return [...this.#byId.keys()];
  }

  /** One line's releases, oldest first. Where the line is not known, it is that of the highest version. */
  releasesOf({ id, line, format }: TagScheme): Release[] {
    const custom = format === undefined ? [] : this.#matching(format.replaceAll("{subdir}", id ?? ""));
    const majors = custom.map((release) => parseInt(release.version.slice(1)));
    const major = line === undefined ? majors.reduce((a, b) => Math.max(a, b), 0) : majorOf(line);
    const all = [
      ...(this.#byId.get(id ?? "") ?? []),
      ...custom.filter((_, index) => majors[index] === major),
    ];
    const distinct = new Map(all.map((release) => [release.tag, release]));
    return [...distinct.values()].sort((a, b) => compare(a.version, b.version));
  }

  #matching(format: string): Release[] {
    const [prefix = "", suffix = ""] = format.split("{version}");
    return this.#tags.flatMap((tag) => {
      if (!tag.name.startsWith(prefix) || !tag.name.endsWith(suffix)) return [];
      return releaseOf(tag, tag.name.slice(prefix.length, tag.name.length - suffix.length)) ?? [];
    });
  }
}

function releaseOf(tag: Tag, versionText: string): Release | undefined {
  const version = parse(versionText);
  if (!version) return undefined;
  const trailer = (key: string): string | undefined =>
    new RegExp(`^${key}:[ \\t]*(\\S+)[ \\t\\r]*$`, "im").exec(tag.message)?.[1];
  const stated = parseLifecycle(trailer("Lifecycle") ?? "") ?? lifecycleOfPrerelease(version.prerelease[0]);
  return {
    tag: tag.name,
    date: tag.date,
    version: `v${version.version}`,
    lifecycle: stated === "stable" && version.major === 0 ? "experimental" : stated,
    successor: trailer("Successor"),
    sunset: trailer("Sunset")?.match(/^\d{4}-\d\d-\d\d/)?.[0],
  };
}

function lifecycleOfPrerelease(label: string | number | undefined): Lifecycle {
  if (label === undefined) return "stable";
  return /^(beta|rc|preview)/i.test(String(label)) ? "beta" : "experimental";
}
