import type { OutsideAcceptance } from "../check/request.ts";
import { acceptanceOf, type Grant, grantOf } from "./grant.ts";
import { readPullRequest } from "./pull-requests.ts";
import { cureFor } from "./rate-limit.ts";
import { isRequestError, type Repository } from "./repository.ts";
import { StewardError } from "../model/errors.ts";
import { acceptLabel, type ApiReport, type Change, type Report } from "../model/report.ts";
import { eventBaseline, latestRelease } from "./clone/baseline.ts";
import { LandingSearch, maxCommitsSearched, type Landing } from "./landings.ts";
import type { Subject } from "./clone/subject.ts";

type Span = Pick<Landing, "before" | "after">;

interface AcceptanceSearch {
  github: Repository | undefined;
  subject: Subject;
  /** Whether other pull requests may lie between the baseline and the subject. */
  spansOthers: boolean;
  /** Runs the core on what happened between two commits. */
  compare(span: Span): Promise<Report>;
}

interface Accepted {
  acceptances: OutsideAcceptance[];
  notices: string[];
  /** What kept them from being looked up, for a caller that can try again. */
  failure?: Error;
}

/** What labels and commands accept of a report's breaks. Where that cannot be found out, the breaks stand. */
export async function acceptedOnPullRequests(report: Report, search: AcceptanceSearch): Promise<Accepted> {
  const result: Accepted = { acceptances: [], notices: [] };
  const { github, subject } = search;
  const open = openBreaks(report);
  if (open.size === 0 || subject.checkout.remote.isForeign) return result;
  const unread = `The label \`${acceptLabel}\` and \`/api-steward accept\` could not be looked up`;
  if (!github) return { ...result, notices: [`${unread}, as the input \`token\` is empty.`] };
  try {
    const { event } = subject;
    const pull = event.kind === "pull request" ? await readPullRequest(github, event.number) : undefined;
    const grant = pull && (await grantOf(github, pull));
    const own = grant && { pullRequest: pull.number, grant };
    const since = search.spansOthers && (report.baseline?.commit ?? (await oldestRelease(report, subject)));
    if (since) await followLandings({ ...search, github }, { since, own }, open, result);
    else if (grant) result.acceptances.push(...(await grant.acceptances()));
  } catch (error) {
    if (isRequestError(error)) {
      const cure = cureFor(error, "It takes the permission `pull-requests: read`.");
      result.notices.push(`${unread} (${error.message}). ${cure}`);
    } else if (error instanceof StewardError) result.notices.push(`${unread}: ${error.message}`);
    else throw error;
    result.failure = error;
  }
  return result;
}

/** Changes by their fingerprints, each with its kind: its API and its rule. */
type Kinds = Map<string, string>;

function kindsOf({ apis }: Report, counts: (change: Change, api: ApiReport) => boolean): Kinds {
  return new Map(
    apis.flatMap((api) =>
      api.changes
        .filter((change) => counts(change, api))
        .map(({ fingerprint, rule }) => [fingerprint, `${api.id} ${rule}`]),
    ),
  );
}

/** The changes that block, or that would but for `fail-on: never`. */
export function openBreaks(report: Report): Kinds {
  const open = kindsOf(
    report,
    ({ blocked, impact, accepted, exempt }, { newLine }) =>
      blocked || (newLine !== undefined && impact === "breaking" && !accepted && !exempt),
  );
  // `policy check` reports its breaks as findings.
  for (const { id, findings } of report.command === "policy check" ? report.apis : []) {
    for (const { fingerprint, rule, blocked, acceptable } of findings)
      if (blocked && acceptable) open.set(fingerprint, `${id} ${rule}`);
  }
  return open;
}

/** `own` is the event's pull request, where it has acceptances. They cover what it does, not what it builds on. */
async function followLandings(
  { github, subject, compare }: AcceptanceSearch & { github: Repository },
  { since, own }: { since: string; own?: Pick<Landing, "pullRequest" | "grant"> },
  open: Kinds,
  { acceptances, notices }: Accepted,
): Promise<void> {
  const risksOf = async (span: Span): Promise<Kinds> =>
    kindsOf(await compare(span), ({ impact }) => impact !== "safe");
  const accept = async (fingerprint: string, grant: Grant, grantedAs = fingerprint): Promise<void> => {
    const found = await acceptanceOf(grant, grantedAs);
    if (found) acceptances.push({ ...found, fingerprint });
    open.delete(fingerprint);
  };
  const landings = new LandingSearch(github, subject);
  async function* newestFirst(): AsyncGenerator<Landing> {
    if (own) yield { ...own, before: (await eventBaseline(subject)).against, after: subject.commit };
    for await (const landing of landings.since(since))
      if (landing.pullRequest !== own?.pullRequest) yield landing;
  }

  const granted: (Landing & { covered: Kinds })[] = [];
  const unaccepted = new Set<string>();
  for await (const landing of newestFirst()) {
    const covered: Kinds = new Map();
    for (const [fingerprint, kind] of await risksOf(landing)) {
      if (landing.grant.covers(fingerprint)) covered.set(fingerprint, kind);
      else unaccepted.add(kind);
    }
    for (const fingerprint of covered.keys())
      if (open.has(fingerprint)) await accept(fingerprint, landing.grant);
    if (open.size === 0) return;
    granted.push({ ...landing, covered });
  }

  // Two steps that narrow one limit add up to a break that neither had. It is accepted where nothing of its kind
  // happened without an acceptance.
  const parts = granted.flatMap(({ grant, covered }) =>
    [...covered].map(([fingerprint, kind]) => ({ grant, fingerprint, kind })),
  );
  const sums = [...open].filter(([, kind]) => parts.some((part) => part.kind === kind));
  for (let index = 0; sums.length > 0 && index <= granted.length; index++) {
    const gap = {
      before: granted[index]?.after ?? since,
      after: granted[index - 1]?.before ?? subject.commit,
    };
    if (gap.before !== gap.after) for (const kind of (await risksOf(gap)).values()) unaccepted.add(kind);
  }
  for (const [fingerprint, kind] of sums) {
    const last = parts.find((part) => part.kind === kind);
    if (last && !unaccepted.has(kind)) await accept(fingerprint, last.grant, last.fingerprint);
  }
  if (landings.gaveUp && open.size > 0) {
    notices.push(
      `Only the newest ${maxCommitsSearched} commits were searched for the label \`${acceptLabel}\` and for commands. ` +
        "Accept an older break with an `accept` entry.",
    );
  }
}

/** Against `latest-release` each API has its own baseline. The oldest bounds the search for them all. */
async function oldestRelease(report: Report, { checkout }: Subject): Promise<string | undefined> {
  if (report.baseline?.name !== latestRelease) return undefined;
  const patterns = report.apis.flatMap(({ currentVersion, changes, status }) =>
    currentVersion && (changes.length > 0 || status === "failed")
      ? [`*${currentVersion.replace(/^v/, "")}*`]
      : [],
  );
  const [tag] = (await checkout.git.run(["tag", "--list", "--sort=creatordate", ...patterns])).split("\n");
  return tag && checkout.git.commitOf(`refs/tags/${tag}`);
}
