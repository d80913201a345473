// A release compares with the last one, and so meets again what was settled when each change was merged.
import type { Api } from "../check/api.ts";
import { commitOfTag } from "../check/release-tags.ts";
import type { OutsideAcceptance } from "../check/request.ts";
import type { Release } from "../model/release.ts";
import type { Acceptance, ApiReport, Change } from "../model/report.ts";
import { acceptEntriesAt, type Item, replay, type Seen, type Step } from "./replay.ts";
import type { ReleaseRun } from "./start.ts";

/** How far the search goes where no release bounds it. */
export const recentCommits = 200;

/** Which of the things that block an API's release were accepted, or allowed, when they were merged. */
export async function excusesFor(
  release: ReleaseRun,
  api: Api,
  releases: readonly Release[],
  row: ApiReport,
): Promise<Required<OutsideAcceptance>[]> {
  const open = [...row.changes, ...row.findings.filter(({ acceptable }) => acceptable)].filter(
    ({ blocked }) => blocked,
  );
  if (open.length === 0) return [];
  const newest = releases.at(-1);
  const since = newest && (await commitOfTag(release.run, newest.tag));
  await release.request.past?.obtain?.(since);
  const promotions = since ? await promotionsAt(release, since, releases) : [];

  const seen: Seen[] = [];
  const entries: OutsideAcceptance[] = [...(release.request.acceptances ?? [])];
  // Newest first, so that an `accept` entry covers what came before it and nothing after its removal.
  for (const step of await stepsSince(release, since, api, row)) {
    entries.push(...(await acceptEntriesAt(release, step)));
    const withoutTags = promotions.filter(({ seconds }) => seconds > step.seconds).map(({ tag }) => tag);
    seen.push(...(await replay(release, api, step, { acceptances: entries, withoutTags })));
    if (open.every((item) => seen.some((old) => old.item.fingerprint === item.fingerprint))) break;
  }
  return open.flatMap((item) => {
    const excuse = excuseOf(item, seen);
    return excuse ? [{ ...excuse, fingerprint: item.fingerprint }] : [];
  });
}

function excuseOf(item: Item, seen: readonly Seen[]): Acceptance | undefined {
  const same = seen.find((old) => old.item.fingerprint === item.fingerprint);
  if (same) return same.excuse;
  // Counted from today, the notice is shorter than it was on the day that it was given.
  if (item.rule === "sunset-notice-too-short")
    return { by: "the policy", reason: "The notice was long enough when it was merged" };
  // Two steps that narrow one limit add up to a change that neither had.
  const parts = seen.filter((old) => isPartOf(old.item, item));
  return parts.every(({ excuse }) => excuse) ? parts[0]?.excuse : undefined;
}

function isPartOf(part: Item, whole: Item): boolean {
  if (!("impact" in part && "impact" in whole) || part.impact !== "breaking" || part.rule !== whole.rule)
    return false;
  // What a message quotes first is the name of what changed.
  const subjectOf = ({ message }: Change): string | undefined => /`.+?`/.exec(message)?.[0];
  const sharesPlace =
    whole.operations.length === 0
      ? part.file === whole.file
      : whole.operations.some((operation) => part.operations.includes(operation));
  return sharesPlace && subjectOf(part) === subjectOf(whole);
}

async function stepsSince(
  { git, commit, run }: ReleaseRun,
  since: string | undefined,
  api: Api,
  row: ApiReport,
): Promise<Step[]> {
  const { settings, apx } = run.head.config;
  const paths = new Set([
    row.path,
    row.previousPath ?? row.path,
    ...[...row.changes, ...row.findings].map(({ file }) => file),
    ...api.sources.flatMap(({ files, reaches }) => [...files, ...reaches]),
    ...[settings.file, apx.file],
  ]);
  const inside = [...paths].filter((path) => path !== "" && !path.startsWith("../"));
  const args = ["--literal-pathspecs", "log", "--first-parent", "--no-show-signature", "--format=%H %ct %P"];
  const end = since ?? (await git.commitOf(`${commit}~${recentCommits}`));
  const range = end ? [commit, `^${end}`] : [commit];
  const log = await git.bytes([...args, "--stdin"], [...range, "--", ...inside, ""].join("\n"));
  return [...log.toString().matchAll(/^(\w+) (\d+) (\w+)/gm)].map(([, id = "", seconds, parent = ""]) => ({
    commit: id,
    parent,
    seconds: Number(seconds),
  }));
}

/** The tags that gave released schemas a new lifecycle. What was merged before one was not bound by it. */
async function promotionsAt(
  { git }: ReleaseRun,
  commit: string,
  releases: readonly Release[],
): Promise<{ tag: string; seconds: number }[]> {
  const listing = await git.run([
    "tag",
    "--points-at",
    commit,
    "--format=%(refname:strip=2) %(creatordate:unix)",
  ]);
  const times = new Map(listing.split("\n").map((line) => line.split(" ") as [string, string]));
  const here = releases.filter(({ tag }) => times.has(tag));
  return here.slice(1).map(({ tag }) => ({ tag, seconds: Number(times.get(tag)) }));
}
