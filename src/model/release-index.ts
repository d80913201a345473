import { isApiId, isLine, lineOfId, majorOf } from "./api-id.ts";
import { rank, type Ranked, type Release, type Tag } from "./release.ts";

/** How one API's release tags are named. */
interface TagScheme {
  id?: string;
  line?: string;
  /** A pattern with `{version}`, and perhaps `{subdir}` for the id. It holds beside the two standard shapes. */
  format?: string;
}

type ById = Map<string, Ranked[]>;

/** A repository's tags, read as releases of its APIs. No question costs a pass over all tags for each API. */
export class ReleaseIndex {
  readonly tags: readonly Tag[];
  readonly #standard: ById = new Map();
  readonly #byPattern = new Map<string, ById>();
  #byName?: Tag[];
  #ids?: string[];

  constructor(tags: readonly Tag[], formatNames: readonly string[]) {
    this.tags = tags;
    for (const tag of tags) {
      const cut = tag.name.lastIndexOf("/v");
      const prefix = tag.name.slice(0, Math.max(cut, 0));
      if (!formatNames.includes(prefix.slice(0, prefix.indexOf("/")))) continue;
      const ranked = rank(tag, tag.name.slice(cut + 1));
      if (!ranked) continue;
      // The long shape ends its prefix with the line; the short one leaves the line to the major version.
      add(this.#standard, isLine(lineOfId(prefix)) ? prefix : `${prefix}/v${ranked.semver.major}`, ranked);
    }
  }

  /** The APIs that tags of the two standard shapes name, or with `format` those that its `{subdir}` names. */
  ids(format?: string): readonly string[] {
    if (format !== undefined) return [...this.#matchingPattern(format).keys()];
    return (this.#ids ??= [...this.#standard.keys()]);
  }

  /** One line's releases, oldest first. Where the line is not known, it is that of the highest version. */
  releasesOf({ id, line, format }: TagScheme): Release[] {
    const custom = format === undefined ? [] : this.#matching(format, id);
    const major =
      line === undefined
        ? custom.reduce((most, { semver }) => Math.max(most, semver.major), 0)
        : majorOf(line);
    const all = [
      ...(this.#standard.get(id ?? "") ?? []),
      ...custom.filter(({ semver }) => semver.major === major),
    ];
    const distinct =
      custom.length === 0 ? all : [...new Map(all.map((one) => [one.release.tag, one])).values()];
    return distinct.sort((a, b) => a.semver.compare(b.semver)).map(({ release }) => release);
  }

  /** The lines that tags of a format with no `{subdir}` have reached, lowest first. */
  linesOf(format: string): string[] {
    const majors = new Set(this.#matching(format, undefined).map(({ semver }) => semver.major));
    return [...majors].sort((a, b) => a - b).map((major) => `v${major}`);
  }

  tagNamed(name: string): Tag | undefined {
    const tag = this.#sorted()[firstFrom(this.#sorted(), name)];
    return tag?.name === name ? tag : undefined;
  }

  #sorted(): Tag[] {
    return (this.#byName ??= this.tags.toSorted((a, b) => (a.name < b.name ? -1 : 1)));
  }

  #matching(format: string, id: string | undefined): Ranked[] {
    if (id !== undefined && format.includes("{subdir}")) return this.#matchingPattern(format).get(id) ?? [];
    const [prefix = "", suffix = ""] = format.replaceAll("{subdir}", "").split("{version}");
    const sorted = this.#sorted();
    return sorted
      .slice(firstFrom(sorted, prefix), firstFrom(sorted, `${prefix}\uffff`))
      .filter(({ name }) => name.endsWith(suffix))
      .flatMap((tag) => rank(tag, tag.name.slice(prefix.length, tag.name.length - suffix.length)) ?? []);
  }

  #matchingPattern(format: string): ById {
    const known = this.#byPattern.get(format);
    if (known) return known;
    const source = format
      .replace(/[\\^$.*+?()[\]|]|\{(?!subdir\}|version\})/g, "\\$&")
      .replace("{subdir}", String.raw`(?<id>(?:[\w.-]+/){2,3}v\d\w*?)`)
      .replace("{version}", String.raw`(?<version>v?\d+\.\d+\.\d+[\w.+-]*?)`)
      .replace(/\{(subdir|version)\}/g, (_, name) => (name === "subdir" ? "\\k<id>" : "\\k<version>"));
    const pattern = new RegExp(`^${source}$`);
    const byId: ById = new Map();
    for (const tag of this.tags) {
      const { id, version = "" } = pattern.exec(tag.name)?.groups ?? {};
      const ranked = id && rank(tag, version);
      if (ranked) add(byId, id, ranked);
    }
    this.#byPattern.set(format, byId);
    return byId;
  }
}

function add(byId: ById, id: string, ranked: Ranked): void {
  const { major } = ranked.semver;
  // A line may start with 0.x versions, but v2.0.0 is no release of v1: its consumers must never be led there.
  if (major !== 0 && major !== majorOf(lineOfId(id))) return;
  const releases = byId.get(id);
  if (releases) releases.push(ranked);
  else if (isApiId(id)) byId.set(id, [ranked]);
}

/** The index of the first tag whose name is not before `name`. */
function firstFrom(sorted: readonly Tag[], name: string): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle]?.name ?? "") < name) low = middle + 1;
    else high = middle;
  }
  return low;
}
