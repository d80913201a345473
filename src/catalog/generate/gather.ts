import type { Run } from "../../check/start.ts";
import { StewardError } from "../../model/errors.ts";
import { ReleaseIndex } from "../../model/release-index.ts";
import type { Tag } from "../../model/release.ts";
import { Git } from "../../workspace/git.ts";
import { mainRemote } from "../../workspace/remote.ts";
import { readTags } from "../../workspace/tags.ts";
import type { CatalogEntry } from "../catalog.ts";
import { listedFormats } from "../formats.ts";
import { fetchEnv, withoutCredentials } from "../remote/access.ts";
import { unfetchedTags } from "../remote/tags.ts";
import { type Listed, type Member, ownMembers } from "./members.ts";
import { nearMisses, someOf } from "./near-misses.ts";
import { externalMembers, isStillSourced, sourcedMembers } from "./outside.ts";

/**
 * Where the clone may lack tags: `fetch` gets them or fails, `complete` says that the caller has fetched them,
 * and `at-hand` makes do, for an answer that is not stored.
 */
export type TagSupply = "fetch" | "complete" | "at-hand";

interface Gathering {
  listed: Listed;
  repo: string;
  supply: TagSupply;
  prune: boolean;
}

interface Gathered {
  run: Run;
  /** With the tags of `api_sources`. */
  index: ReleaseIndex;
  members: Member[];
  /** Entries that no tag accounts for, which are kept as they are. */
  orphans: CatalogEntry[];
}

function indexOf(tags: readonly Tag[]): ReleaseIndex {
  return new ReleaseIndex(tags, listedFormats);
}

export async function gatherMembers(started: Run, git: Git, gathering: Gathering): Promise<Gathered> {
  const { listed, prune } = gathering;
  const { run, own } = await withAllTags(started, git, gathering);
  const ownIndex = await run.releases();
  const sourced = await sourcedMembers(run, indexOf);
  const members = new Map(own);
  for (const member of [...sourced.members, ...externalMembers(run)]) {
    const twin = members.get(member.id);
    if (twin && (twin.provenance || twin.releases.length > 0)) throw listedTwice(run, twin, member);
    members.set(member.id, member);
  }
  for (const warning of nearMisses(ownIndex.tags, [...own.values()])) run.notices.add(warning);

  const orphans: CatalogEntry[] = [];
  for (const entry of listed.values()) {
    const member = members.get(entry.id);
    if (member && (member.provenance || member.releases.length > 0 || !entry.version)) {
      member.listed = entry;
    } else if (!prune && (!entry.origin || isStillSourced(run, entry))) {
      members.delete(entry.id);
      orphans.push(entry);
    }
  }
  const untagged = orphans.filter(({ version }) => version).map(({ id }) => id);
  if (untagged.length > 0) {
    run.notices.add(
      `No release tag was found for ${someOf(untagged)}. Such an entry is kept as it is; --prune drops it.`,
    );
  }
  const stepsBack = [...members.values()].flatMap((member) =>
    member.releases.length > 0 ? lost(member.listed, member) : [],
  );
  if (stepsBack.length > 0)
    run.notices.add(`No longer tagged, and so no longer listed: ${someOf(stepsBack)}.`);
  const index = sourced.tags.length === 0 ? ownIndex : indexOf([...ownIndex.tags, ...sourced.tags]);
  return { run, index, members: [...members.values()], orphans };
}

/** A clone that is shallow, has no release, or lacks one that the catalog lists is not taken at its word. */
async function withAllTags(
  started: Run,
  git: Git,
  { listed, repo, supply, prune }: Gathering,
): Promise<{ run: Run; own: Map<string, Member> }> {
  const read = async (): Promise<{
    run: Run;
    own: Map<string, Member>;
    missing: string[];
    isTagless: boolean;
  }> => {
    const index = readTags(git).then(indexOf);
    const run = { ...started, releases: () => index };
    const own = await ownMembers(run, listed, repo);
    const missing = [...listed.values()].flatMap((entry) =>
      entry.origin || prune ? [] : lost(entry, own.get(entry.id)),
    );
    return { run, own, missing, isTagless: ![...own.values()].some(({ releases }) => releases.length > 0) };
  };
  const [first, isShallow] = await Promise.all([read(), supply !== "complete" && git.isShallow()]);
  if (supply === "at-hand") {
    if (isShallow)
      started.notices.add("The clone is shallow, so releases may be missing. `git fetch --tags` gets them.");
    return first;
  }

  let found = first;
  if (supply === "fetch" && (isShallow || first.isTagless || first.missing.length > 0)) {
    const remote = (await mainRemote(git))?.name;
    const failure = remote === undefined ? "it has no remote" : await fetchTags(started, remote);
    const doubt = isShallow
      ? "is shallow"
      : first.isTagless
        ? "has no release tag"
        : `lacks ${someOf(first.missing)}`;
    const problem = `The clone ${doubt}, and its tags could not be fetched: ${failure}.`;
    if (failure === undefined) found = await read();
    else if (isShallow || (remote !== undefined && first.missing.length > 0)) throw leftAlone(problem);
    else if (remote !== undefined) started.notices.add(problem);
  }
  if (found.isTagless && found.missing.length > 0) {
    throw leftAlone(`The catalog lists ${someOf(found.missing)}, but the repository has no release tag.`);
  }
  return found;
}

/** Why it failed, where it did. */
async function fetchTags({ root, host }: Run, remote: string): Promise<string | undefined> {
  host.progress(`Fetching the tags of ${remote}`);
  const flags = ["--no-tags", "--no-prune", "--no-recurse-submodules", "--no-auto-gc"];
  const git = new Git(root, fetchEnv(host.env));
  try {
    await git.run(["fetch", ...flags, "--", remote, "refs/tags/*:refs/tags/*"]);
    return undefined;
  } catch (error) {
    if (!(error instanceof StewardError)) throw error;
    if ((await unfetchedTags(git, remote).catch(() => undefined))?.length === 0) return undefined;
    const lines = error.message.split("\n").filter((line) => !line.includes("[new tag]"));
    return withoutCredentials(lines.join(" ").replace(/\s+/g, " ").replace(/\.$/, ""));
  }
}

/** The listed versions that have no tag. */
function lost(entry: CatalogEntry | undefined, member: Member | undefined): string[] {
  return [...new Set([entry?.version, entry?.latest_stable, entry?.latest_prerelease])]
    .filter(
      (version) =>
        version && !member?.releases.some((release) => release.version === version.replace(/\+.*/, "")),
    )
    .map((version) => `${entry?.id}@${version}`);
}

function leftAlone(problem: string): StewardError {
  return new StewardError(
    `${problem} The catalog was left alone. Get the tags (\`git fetch --tags\`, or \`fetch-depth: 0\` in actions/checkout); ` +
      "where they were deleted on purpose, use --prune.",
  );
}

function listedTwice({ head }: Run, first: Member, second: Member): StewardError {
  const placeOf = ({ provenance }: Member): string =>
    provenance?.origin === "sourced"
      ? `the tags of ${provenance.managed_repo}`
      : provenance
        ? "`external_apis`"
        : "this repository's tags";
  return new StewardError(
    `${first.id} comes both from ${placeOf(first)} and from ${placeOf(second)}. An API has one home: remove the other.`,
    { file: head.config.apx.file },
  );
}
