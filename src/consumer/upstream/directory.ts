import { majorOf } from "../../model/api-id.ts";
import { repositoryAddress, sourceRepoOf } from "../../model/coordinates.ts";
import { StewardError } from "../../model/errors.ts";
import { isBefore, isEnding } from "../../model/lifecycle.ts";
import { isPrerelease } from "../../model/release.ts";
import { familyOfUrn, parseUrn } from "../pins/urn.ts";
import { compareVersions, majorOfVersion, versionIn } from "../versions.ts";
import type { Listing } from "./listing.ts";

/** All that upstream offers, and the choices among it. Of two listings of one thing, the first counts. */
export class Directory {
  readonly listings: readonly Listing[];

  constructor(listings: readonly Listing[]) {
    const distinct = new Map<string, Listing>();
    for (const listing of listings) {
      const key = [listing.family, listing.id, listing.version].join(" ");
      if (!distinct.has(key)) distinct.set(key, listing);
    }
    this.listings = [...distinct.values()];
  }

  /** Where two repositories publish an id, `repo` chooses. */
  find(id: string, repo?: string): Listing | undefined {
    const named = this.listings.filter((listing) => listing.id === id);
    const home = repositoryAddress(repo ?? "").toLowerCase();
    const found = named.find((listing) => repoOf(listing)?.toLowerCase() === home) ?? named[0];
    // A catalog lists only the latest versions, and speaks for their whole line.
    return found ?? this.versionsLike(id).find(({ contract }) => contract?.kind === "git");
  }

  /** The listed versions of a URN's major version, or all of them where it has none. */
  versionsLike(id: string): Listing[] {
    const urn = parseUrn(id);
    const line = urn?.version && `v${majorOfVersion(versionIn(urn.version))}`;
    return urn ? this.#of(familyOfUrn(urn), line) : [];
  }

  /** The version to take of a line: stable before a prerelease, and never a sunset one. */
  latest(family: string, line?: string): Listing | undefined {
    return best(this.#of(family, line));
  }

  linesOf(family: string): string[] {
    return [...new Set(this.#of(family).map(({ line }) => line))];
  }

  /** A higher version of the same line. A pin leaves the stable versions only where there are none. */
  update(pinned: Listing, version: string | undefined): Listing | undefined {
    const all = this.#of(pinned.family, pinned.line);
    const worst = Math.max(instability({ ...pinned, version }), instability(best(all) ?? pinned));
    return best(
      all.filter((each) => compareVersions(each.version, version) > 0 && instability(each) <= worst),
    );
  }

  /**
   * Follows successors to the first that is alive. Where all are ending, it is the last that outlives `start`.
   * Throws a StewardError for a cycle, and for a successor that is not listed.
   */
  successor(start: Listing): { target?: Listing; via: string[] } {
    const chain = [start];
    for (let next = this.#next(start); next; next = this.#next(next)) {
      const ids = chain.map(({ id }) => id);
      if (ids.includes(next.id)) {
        throw new StewardError(
          `Its successors run in a circle: ${[...ids, next.id].join(" → ")}. The producer must mend that.`,
        );
      }
      if (!isEnding(next.lifecycle)) return { target: next, via: ids.slice(1) };
      chain.push(next);
    }
    const outlives = ({ lifecycle, sunset }: Listing): boolean =>
      lifecycle !== "sunset" &&
      (start.lifecycle === "sunset" || (start.sunset !== undefined && (sunset ?? "9999") > start.sunset));
    const last = chain.findLastIndex(outlives);
    return { target: chain[last], via: chain.slice(1, Math.max(last, 1)).map(({ id }) => id) };
  }

  #next(from: Listing): Listing | undefined {
    if (from.successor === undefined) {
      const later = this.#of(from.family).filter(
        (each) => isLater(each, from) && each.lifecycle === "stable",
      );
      return best(later.filter((each) => instability(each) === 0));
    }
    const named = this.find(from.successor, repoOf(from)) ?? best(this.versionsLike(from.successor));
    if (!named) {
      throw new StewardError(
        `The successor of ${from.id}, ${from.successor}, is not listed. The producer must release it.`,
      );
    }
    const isUrn = parseUrn(named.id) !== undefined;
    const settled = best(
      this.#of(named.family, named.line).filter((each) =>
        isUrn ? !isEnding(each.lifecycle) && compareVersions(each.version, named.version) >= 0 : true,
      ),
    );
    const chosen =
      isUrn && (isEnding(named.lifecycle) || instability(named) === 0) ? named : (settled ?? named);
    if (chosen.version !== undefined || isEnding(chosen.lifecycle)) return chosen;
    throw new StewardError(
      `The successor of ${from.id}, ${chosen.id}, has no release yet. The producer must release it.`,
    );
  }

  #of(family: string, line?: string): Listing[] {
    return this.listings.filter((each) => each.family === family && (!line || each.line === line));
  }
}

export function repoOf({ contract }: Listing): string | undefined {
  return contract?.kind === "git" ? sourceRepoOf(contract.api.publisher) : undefined;
}

/** `v1` follows `v1beta1`, and a URN's later version follows it in the same line too. */
function isLater(listing: Listing, than: Listing): boolean {
  const [major, other] = [majorOf(listing.line), majorOf(than.line)];
  if (major !== other) return major > other;
  return listing.line === than.line
    ? compareVersions(listing.version, than.version) > 0
    : /^v\d+$/.test(listing.line);
}

function instability({ version, lifecycle }: Listing): number {
  return version !== undefined && isPrerelease(version) ? 2 : Number(isBefore(lifecycle, "stable"));
}

function best(listings: readonly Listing[]): Listing | undefined {
  return listings
    .filter(({ version, lifecycle }) => version !== undefined && lifecycle !== "sunset")
    .sort(
      (a, b) =>
        instability(a) - instability(b) ||
        Number(isEnding(a.lifecycle)) - Number(isEnding(b.lifecycle)) ||
        compareVersions(b.version, a.version),
    )[0];
}
