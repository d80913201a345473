import { type Api, entryOf } from "../check/api.ts";
import { everyApi } from "../check/inventory.ts";
import { commitOfTag } from "../check/release-tags.ts";
import type { Run } from "../check/start.ts";
import { apxTagFormat } from "../check/tag-format.ts";
import { familyOfId, layoutOf } from "../model/api-id.ts";
import { goModFileOf } from "../model/coordinates.ts";
import { filledTag, type Release } from "../model/release.ts";
import { targetsGo } from "./go-module.ts";
import type { TagFacts } from "./plan.ts";
import type { ReleaseRun } from "./start.ts";

const signature = "Released-By: api-steward";

/** Undefined where no tag could be told to be this API's. */
export async function tagNameOf(
  { run, files }: ReleaseRun,
  api: Api,
  version: string,
  newest: Release | undefined,
): Promise<string | undefined> {
  const { id } = api;
  const { config } = run.head;
  const stated = entryOf(api, config)["tag-format"];
  const format = stated ?? apxTagFormat(config);
  const isAlone = (await everyApi(run, run.head)).length === 1;
  if (format !== undefined) {
    const isOwn = format.includes("{subdir}") ? id !== undefined : stated !== undefined || isAlone;
    return isOwn ? filledTag(format, id ?? "", version) : undefined;
  }
  const mayBePlain = isAlone && (await run.releases()).ids().length === 0;
  if (id === undefined) return mayBePlain ? version : undefined;

  const [long, short] = [id, familyOfId(id)];
  const goMod = goModFileOf(id);
  // A prefixed tag would end the reading of plain ones, and so lose the API its past.
  if (mayBePlain && (newest || !layoutOf(api.format.name, api.path))) return version;
  if (goMod && (files.has(goMod) || targetsGo(config))) return `${short}/${version}`;
  return `${newest?.tag === `${short}/${newest?.version}` ? short : long}/${version}`;
}

export function tagMessageOf(facts: TagFacts): string {
  const { id, version, lifecycle, successor, sunset, accepted, sourceCommit } = facts;
  const lines = [
    `Release ${id} ${version}`,
    "",
    `Lifecycle: ${lifecycle}`,
    ...(successor ? [`Successor: ${successor}`] : []),
    ...(sunset ? [`Sunset: ${sunset}`] : []),
    ...accepted.map(({ fingerprint, by, reason }) => `Accepted: ${fingerprint} by ${by}: ${reason}`),
    ...(sourceCommit ? [`Source-Commit: ${sourceCommit}`] : []),
    signature,
  ];
  // A line break in a reason must not start a trailer.
  return lines.map((line) => `${line.replace(/[\p{Cc}\u2028\u2029]+/gu, " ").trim()}\n`).join("");
}

/** The commit of the branch that a tag releases, where it is not the tag's own. */
export async function sourceCommitOf({ releases }: Run, tag: string): Promise<string | undefined> {
  return /^Source-Commit: ([\da-f]{40,64})$/m.exec((await releases()).tagNamed(tag)?.message ?? "")?.[1];
}

export async function isReleaseOf(run: Run, tag: string, commit: string): Promise<boolean> {
  return [await commitOfTag(run, tag), await sourceCommitOf(run, tag)].includes(commit);
}

export function isOurTag(message: string): boolean {
  return message.split("\n").includes(signature);
}

export function acceptedIn(message: string): TagFacts["accepted"] {
  return [...message.matchAll(/^Accepted: (\S+) by (.+?): (.*)$/gm)].map(
    ([, fingerprint = "", by = "", reason = ""]) => ({ fingerprint, by, reason }),
  );
}
