import { entryOf } from "../check/api.ts";
import { commitOfTag } from "../check/release-tags.ts";
import type { Standing } from "../check/standing.ts";
import { isApiId, majorOf } from "../model/api-id.ts";
import { hasPassed } from "../model/days.ts";
import { StewardError } from "../model/errors.ts";
import { isEnding, type Lifecycle } from "../model/lifecycle.ts";
import { filledTag, isPrerelease, type Release } from "../model/release.ts";
import type { Host } from "../workspace/host.ts";
import { earlierReleases } from "./earlier.ts";
import { guarded } from "./guards.ts";
import { isRecorded, lifeOf, moveFault, sunsetRefusal } from "./intent.ts";
import { knowingLine } from "./listed.ts";
import { notesOf } from "./notes.ts";
import type { Decision, ReleasePlan, ReleaseRequest, TagFacts } from "./plan.ts";
import { type Promotee, promoteesOf } from "./promotee.ts";
import { nameOf, type ReleaseRun, startRelease } from "./start.ts";
import { sourceCommitOf, tagNameOf } from "./tag.ts";
import { chooseVersion, parseVersion, versionFault } from "./version.ts";

/** Gives an API's released schemas a new lifecycle, successor or sunset date, under a new version. */
export async function planPromotion(
  request: ReleaseRequest & { lifecycle: Lifecycle },
  host: Host,
): Promise<ReleasePlan> {
  if ((request.successor ?? request.sunset) && !isEnding(request.lifecycle))
    throw new StewardError("A successor and a sunset date belong to an API's end. Promote it to deprecated.");
  if (request.successor !== undefined && !isApiId(request.successor))
    throw new StewardError(
      `The successor "${request.successor}" is no API id, such as proto/payments/ledger/v2.`,
    );
  if (request.sunset !== undefined && new Date(request.sunset).toJSON()?.slice(0, 10) !== request.sunset)
    throw new StewardError(`The sunset date "${request.sunset}" is no date. Write it as YYYY-MM-DD.`);
  const release = await startRelease(request, host);
  const promotees = await promoteesOf(release);
  const decisions = await Promise.all(promotees.map((promotee) => promotionOf(release, promotee)));
  return {
    apis: await guarded(release, decisions),
    earlier: await earlierReleases(
      release,
      promotees.map(({ tagged }) => tagged),
    ),
    notices: [...release.run.notices],
  };
}

async function promotionOf(release: ReleaseRun, promotee: Promotee): Promise<Decision> {
  const { subject, standing, tagFormat } = promotee;
  const { run, request } = release;
  const { api } = subject;
  const id = nameOf(api);
  const refuse = (reason: string): Decision => ({ id, status: "refused", reason });
  const wish = { ...request, version: request.version && `v${parseVersion(request.version).version}` };
  const stated = lifeOf(api, run.head.config, standing, wish);
  // Else the tag would say both that the API is switched off and that it is served until then.
  const { today } = run.host;
  const isEarly =
    stated.lifecycle === "sunset" &&
    standing.lifecycle !== "sunset" &&
    !wish.sunset &&
    (stated.sunset ?? "") > today;
  const life = isEarly && !entryOf(api, run.head.config).sunset ? { ...stated, sunset: today } : stated;
  const knowing = { ...release, run: await knowingLine(run, life.successor) };
  const fault = await moveFault(knowing, subject, standing, life, wish);
  if (fault) return refuse(fault);

  const previous = promotedRelease(standing, life.lifecycle);
  if (!previous) return refuse("It has no release to promote. Make one with `release prepare`.");
  const released = standing.releases.map(({ version }) => version);
  const isSaid = previous.lifecycle === life.lifecycle && isRecorded(life, standing);
  if (isSaid && (!wish.version || released.includes(wish.version))) {
    const { version, tag } = previous;
    return {
      id,
      status: "unchanged",
      version,
      tag,
      reason: `It is ${life.lifecycle} already, as ${tag} says.`,
    };
  }
  if (standing.releases.at(-1)?.lifecycle === "sunset" && !request.force) return refuse(sunsetRefusal);
  if (request.sunset && hasPassed(request.sunset, today) && life.lifecycle === "deprecated" && !request.force)
    return refuse(
      `${request.sunset} is past, so the API would be switched off at once. If that is meant, use --force.`,
    );

  const question = {
    major: majorOf(standing.line ?? "v1"),
    released: released.slice(0, standing.releases.indexOf(previous) + 1),
    lifecycle: life.lifecycle,
    bump: "none",
  } as const;
  const version = wish.version ?? chooseVersion(question);
  const wrongVersion = versionFault(version, question);
  if (wrongVersion) return refuse(wrongVersion);
  const tag = tagFormat
    ? filledTag(tagFormat, id, version)
    : await tagNameOf(release, api, version, previous);
  if (!tag) return refuse("No tag would tell it from the other APIs. Give it an `id` or a `tag-format`.");
  const commit = await commitOfTag(release.run, previous.tag);
  const sourceCommit = await sourceCommitOf(run, previous.tag);
  const files = `:(literal)${api.path || "."}`;
  const difference = [
    "diff",
    "--quiet",
    commit,
    release.commit,
    "--",
    files,
    ...(sourceCommit ? [":!*.go", ":!*go.mod"] : []),
  ];
  if (api.sources.length > 0 && (await release.git.attempt(difference)) === undefined)
    run.notices.add(`${id} has changed since ${previous.tag}. Those changes are not part of ${version}.`);
  if (isEarly)
    run.notices.add(`${id} is switched off as of today, though it was promised until ${stated.sunset}.`);
  const facts: TagFacts = {
    id,
    version,
    tag,
    commit,
    sourceCommit,
    ...life,
    previous: previous.tag,
    accepted: [],
  };
  return { ...facts, status: "planned", notes: notesOf(facts) };
}

/** Announcing a stable line's end must not ship the preview of its next version. */
function promotedRelease({ releases }: Standing, lifecycle: Lifecycle): Release | undefined {
  const settled = releases.findLast(
    (release) => !isPrerelease(release.version) || isEnding(release.lifecycle),
  );
  return (isEnding(lifecycle) ? settled : undefined) ?? releases.at(-1);
}
