import { tagsAt } from "../catalog/remote/tags.ts";
import { StewardError } from "../model/errors.ts";
import type { Git } from "../workspace/git.ts";
import { identityOf } from "./identity.ts";
import { type Origin, pushTags } from "./origin.ts";
import { type Decision, type EarlierRelease, isNew, type NewRelease, type ReleasePlan } from "./plan.ts";
import type { Published, ReleaseResult } from "./result.ts";
import { tagMessageOf } from "./tag.ts";

/** Where a release goes. With no origin its tag stays in the clone. */
export interface Destination {
  git: Git;
  origin?: Origin;
  /** Gives each release its page, unless it has one. Yields those that it made. */
  publish?(releases: readonly EarlierRelease[]): AsyncIterable<Published>;
}

const attempts = 4;

/** Plans and carries out. Where another run takes a tag first, it plans again with that release in view. */
export async function applyRelease(
  makePlan: () => Promise<ReleasePlan>,
  { git, origin, publish }: Destination,
  dryRun = false,
): Promise<ReleaseResult> {
  const made: NewRelease[] = [];
  const pushed: string[] = [];
  for (let attempt = 1; ; attempt++) {
    await origin?.fetchTags();
    const { earlier, ...plan } = await makePlan();
    if (dryRun) return { ...plan, pushed, published: [] };

    const planned = plan.apis.filter(isNew);
    const unpushed = origin ? await lackingAt(origin, earlier) : [];
    await origin?.requireCommits?.([...planned, ...unpushed]);
    if (planned.length > 0) await writeTags(git, planned);
    const push = origin && (await pushAll(origin, planned, unpushed));
    made.push(...planned.filter(({ tag }) => !push?.missing.includes(tag)));
    pushed.push(...(push?.pushed ?? []));
    if (push?.lostRace && attempt < attempts) continue;

    const apis = plan.apis.map((decision): Decision => {
      if (isNew(decision) && push?.missing.includes(decision.tag))
        return { id: decision.id, status: "error", reason: `${decision.tag} could not be pushed.` };
      const release = made.findLast(({ id }) => id === decision.id);
      return release ? { ...release, status: "released" } : decision;
    });
    const result: ReleaseResult = { ...plan, apis, pushed, published: [], error: push?.error };
    const pages = [...earlier, ...planned.map((one) => ({ ...one, notes: async () => one.notes }))];
    try {
      for await (const page of publish?.(pages.filter(({ tag }) => !push?.missing.includes(tag))) ?? [])
        result.published.push(page);
    } catch (error) {
      if (!(error instanceof StewardError)) throw error;
      result.error ??= { message: error.message };
    }
    return result;
  }
}

async function writeTags(git: Git, releases: readonly NewRelease[]): Promise<void> {
  const args = [...(await identityOf(git)), "tag", "--annotate", "--cleanup=verbatim", "--file=-"];
  for (const release of releases) {
    await git.bytes([...args, release.tag, release.commit], tagMessageOf(release)).catch((error: Error) => {
      throw new StewardError(
        `Could not write the tag ${release.tag}: ${error.message.replace(/^git \S+ failed: /, "")}`,
      );
    });
  }
}

async function lackingAt({ git, address }: Origin, earlier: EarlierRelease[]): Promise<EarlierRelease[]> {
  const there = earlier.length > 0 ? await tagsAt(git, address) : undefined;
  return earlier.filter(({ tag }) => !there?.has(tag));
}

interface Push {
  pushed: string[];
  /** The tags that the origin does not have as the clone had them. */
  missing: string[];
  lostRace: boolean;
  error?: { message: string };
}

async function pushAll(
  origin: Origin,
  planned: readonly NewRelease[],
  unpushed: readonly EarlierRelease[],
): Promise<Push> {
  const { git, address } = origin;
  const fresh = planned.map(({ tag }) => tag);
  const tags = [...unpushed.map(({ tag }) => tag), ...fresh];
  const failure = await pushTags(origin, tags);
  if (failure === undefined) return { pushed: tags, missing: [], lostRace: false };

  const now = await tagsAt(git, address).catch(() => new Map<string, string>());
  const missing: string[] = [];
  for (const tag of tags) {
    if (now.get(tag) === (await git.run(["rev-parse", `refs/tags/${tag}`]))) continue;
    missing.push(tag);
    // Left in the clone, it would pass for a release.
    if (fresh.includes(tag)) await git.run(["update-ref", "-d", `refs/tags/${tag}`]);
  }
  const message =
    `Could not push ${missing[0]} (${failure}). Check that you may push tags there: a job needs ` +
    "`contents: write`, a way past any tag ruleset, and for a commit with other workflow files than today's, " +
    "a token that may write workflows (in api-promote.yml, the secret API_STEWARD_PROMOTE_TOKEN).";
  return {
    pushed: tags.filter((tag) => !missing.includes(tag)),
    missing,
    lostRace: missing.some((tag) => now.has(tag)),
    error: missing.length > 0 ? { message } : undefined,
  };
}
