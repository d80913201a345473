import { commitOfTag } from "../check/release-tags.ts";
import { type Standing, standingOf } from "../check/standing.ts";
import type { Subject } from "../check/subjects.ts";
import { majorOf } from "../model/api-id.ts";
import type { Release } from "../model/release.ts";
import type { ApiReport, Report } from "../model/report.ts";
import { whyBlocked } from "./blocked.ts";
import { isRecorded, type Life, lifeOf, moveFault, sunsetRefusal, type Wish } from "./intent.ts";
import { notesOf } from "./notes.ts";
import type { Decision, NoRelease, TagFacts } from "./plan.ts";
import type { ReleaseRun } from "./start.ts";
import { isReleaseOf, tagNameOf } from "./tag.ts";
import { chooseVersion, parseVersion, versionFault } from "./version.ts";
import { pendingWish, wishFileOf } from "./wish-file.ts";

/** One API, with all that decides on its release. */
interface Candidate {
  subject: Subject;
  standing: Standing;
  wish: Wish;
  life: Life;
  /** The release that it is compared with, which is another line's where it starts one. */
  previous?: Release;
  /** Its row of the report against the last release. What is excused is marked in it. */
  row: ApiReport;
}

type Objection = Omit<NoRelease, "id">;

export async function decide(
  release: ReleaseRun,
  subject: Subject,
  row: ApiReport,
  report: Report,
): Promise<Decision> {
  const candidate = await candidateOf(release, subject, row);
  const { standing, wish, life, previous } = candidate;
  const { id } = row;
  if (row.error) return { id, status: "error", reason: row.error.message };
  const needless = (await whyNeedless(release, candidate)) ?? whyNotWhenSunset(release, candidate);
  if (needless) return { id, ...needless };

  const question = {
    major: majorOf(standing.line ?? "v1"),
    released: standing.releases.map(({ version }) => version),
    lifecycle: life.lifecycle,
    bump: row.bump,
  };
  const version = wish.version ?? chooseVersion(question);
  const tag = await tagNameOf(release, subject.api, version, previous);
  if (tag === undefined) {
    const reason = `No tag would tell it from the other APIs. Give it an \`id\` or a \`tag-format\` in ${report.settingsFile}.`;
    return { id, status: isNamed(release) ? "refused" : "skipped", reason };
  }
  const fault =
    (await moveFault(release, subject, standing, life, wish)) ??
    (await whyBlocked(release, subject.api, standing, row)) ??
    (wish.version && versionFault(wish.version, question));
  if (fault) return { id, status: "refused", reason: fault };

  for (const { check, reason } of row.skipped) {
    if (previous || check !== "breaking")
      release.run.notices.add(`${id}: \`${check}\` was skipped. ${reason}`);
  }
  const accepted = [...row.changes, ...row.findings].flatMap(({ fingerprint, accepted: how }) =>
    how ? [{ fingerprint, ...how }] : [],
  );
  const facts: TagFacts = {
    id,
    version,
    tag,
    commit: release.commit,
    ...life,
    previous: previous?.tag,
    accepted,
  };
  return { ...facts, status: "planned", notes: notesOf(facts, report) };
}

function isNamed({ request }: ReleaseRun): boolean {
  return Boolean(request.targets?.length ?? 0) || (request.version ?? request.lifecycle) !== undefined;
}

async function candidateOf(release: ReleaseRun, subject: Subject, row: ApiReport): Promise<Candidate> {
  const { run, request } = release;
  const { api } = subject;
  let standing = await standingOf(run, api, run.head);
  const given = request.version === undefined ? undefined : `v${parseVersion(request.version).version}`;
  const previous = standing.releases.at(-1);
  const filed = await pendingWish(release, api, previous?.tag);
  const wish = { version: given ?? filed.version, lifecycle: request.lifecycle ?? filed.lifecycle };
  // Where neither id nor path names the line, a higher major version starts the next one.
  const major = wish.version && parseVersion(wish.version).major;
  if (api.line === undefined && typeof major === "number" && !(major <= majorOf(standing.line ?? "")))
    standing = await standingOf(run, { ...api, line: `v${major}` }, run.head);
  return { subject, standing, wish, row, previous, life: lifeOf(api, run.head.config, standing, wish) };
}

async function whyNeedless(release: ReleaseRun, candidate: Candidate): Promise<Objection | undefined> {
  const { standing, wish, life, row } = candidate;
  const newest = standing.releases.at(-1);
  if (!newest) return undefined;
  const taken = standing.releases.findLast(({ version }) => version === wish.version);
  if (taken) {
    const { version, tag } = taken;
    const where = release.request.version ? "" : ` in ${wishFileOf(candidate.subject.api.path)}`;
    const hasSameSchemas =
      (taken === newest && row.bump === "none") || (await isReleaseOf(release.run, tag, release.commit));
    return hasSameSchemas && taken.lifecycle === (wish.lifecycle ?? taken.lifecycle)
      ? { status: "unchanged", version, tag, reason: `It is released already, as ${tag}.` }
      : {
          status: "refused",
          reason: `${tag} exists, and a tag is never moved. Choose a higher version${where}.`,
        };
  }
  const { version, tag } = newest;
  if (row.bump === "none" && !wish.version && isRecorded(life, standing))
    return { status: "unchanged", version, tag, reason: `Nothing has changed since ${tag}.` };

  // An old job that is run again would otherwise release the undoing of all that came after it.
  const released = await commitOfTag(release.run, tag);
  if (await isReleaseOf(release.run, tag, release.commit)) return undefined;
  await release.request.past?.obtain?.(released);
  const isBehind = await release.git.attempt(["merge-base", "--is-ancestor", release.commit, released]);
  if (isBehind === undefined) return undefined;
  return { status: wish.version ? "refused" : "skipped", reason: `A later commit is released, as ${tag}.` };
}

/** The one tag that needs no force is the one that records a sunset that the repository declares. */
function whyNotWhenSunset(
  release: ReleaseRun,
  { standing, wish, life, row }: Candidate,
): Objection | undefined {
  if (life.lifecycle !== "sunset" || release.request.force) return undefined;
  const isAnnounced = standing.releases.at(-1)?.lifecycle === "sunset";
  if (!isAnnounced && row.bump === "none" && !wish.lifecycle && !wish.version) return undefined;
  return { status: isNamed(release) ? "refused" : "skipped", reason: sunsetRefusal };
}
