import type { OutsideAcceptance } from "../check/request.ts";
import { labelAcceptance, readPullRequest } from "./pull-requests.ts";
import { isRequestError, type Repository } from "./repository.ts";
import { StewardError } from "../model/errors.ts";
import { acceptLabel, type ApiReport, type Change, type Report } from "../model/report.ts";
import { eventBaseline, latestRelease } from "./clone/baseline.ts";
import { LandingSearch, maxCommitsSearched, type Landing } from "./landings.ts";
import type { Subject } from "./clone/subject.ts";

type Span = Pick<Landing, "before" | "after">;

export interface LabelSearch {
  github: Repository | undefined;
  subject: Subject;
  /** Whether other pull requests may lie between the baseline and the subject. */
  spansOthers: boolean;
  /** Runs the core on what happened between two commits. */
  compare(span: Span): Promise<Report>;
}

export interface LabelResult {
  acceptances: OutsideAcceptance[];
  notices: string[];
}

/** What the label accepts of a report's breaks. Where that cannot be found out, the breaks stand. */
export async function acceptedByLabel(report: Report, search: LabelSearch): Promise<LabelResult> {
  const result: LabelResult = { acceptances: [], notices: [] };
  const { github, subject } = search;
  const open = openBreaks(report);
  if (open.size === 0 || subject.checkout.remote.isForeign) return result;
  const unread = `The label \`${acceptLabel}\` could not be looked up`;
  if (!github) return { ...result, notices: [`${unread}, as the input \`token\` is empty.`] };
  try {
    const { event } = subject;
    const isLabelled =
      event.kind === "pull request" && (await readPullRequest(github, event.number)).hasAcceptLabel;
    const own = isLabelled ? event.number : undefined;
    const since = search.spansOthers && (report.baseline?.commit ?? (await oldestRelease(report, subject)));
    if (since) await followLandings({ ...search, github }, { since, own }, open, result);
    else if (own !== undefined) result.acceptances.push(await labelAcceptance(github, own));
  } catch (error) {
    if (isRequestError(error)) {
      result.notices.push(`${unread} (${error.message}). It takes the permission \`pull-requests: read\`.`);
    } else if (error instanceof StewardError) result.notices.push(`${unread}: ${error.message}`);
    else throw error;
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
function openBreaks(report: Report): Kinds {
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

/** `own` is the event's pull request, where it has the label. That accepts what it does, not what it builds on. */
async function followLandings(
  { github, subject, compare }: LabelSearch & { github: Repository },
  { since, own }: { since: string; own?: number },
  open: Kinds,
  { acceptances, notices }: LabelResult,
): Promise<void> {
  const risksOf = async (span: Span): Promise<Kinds> =>
    kindsOf(await compare(span), ({ impact }) => impact !== "safe");
  const accept = async (fingerprints: string[], pullRequest: number): Promise<void> => {
    if (fingerprints.length === 0) return;
    const acceptance = await labelAcceptance(github, pullRequest);
    acceptances.push(...fingerprints.map((fingerprint) => ({ ...acceptance, fingerprint })));
    for (const fingerprint of fingerprints) open.delete(fingerprint);
  };
  const landings = new LandingSearch(github, subject);
  async function* newestFirst(): AsyncGenerator<Landing> {
    if (own !== undefined)
      yield { pullRequest: own, before: (await eventBaseline(subject)).against, after: subject.commit };
    for await (const landing of landings.since(since)) if (landing.pullRequest !== own) yield landing;
  }

  const labelled: (Landing & { kinds: Set<string> })[] = [];
  for await (const landing of newestFirst()) {
    const risks = await risksOf(landing);
    await accept(
      [...risks.keys()].filter((fingerprint) => open.has(fingerprint)),
      landing.pullRequest,
    );
    if (open.size === 0) return;
    labelled.push({ ...landing, kinds: new Set(risks.values()) });
  }

  // Two steps that narrow one limit add up to a break that neither had. It is accepted where nothing of its kind
  // happened between the labelled pull requests.
  const sums = [...open].filter(([, kind]) => labelled.some(({ kinds }) => kinds.has(kind)));
  const unlabelled = new Set<string>();
  for (let index = 0; sums.length > 0 && index <= labelled.length; index++) {
    const gap = {
      before: labelled[index]?.after ?? since,
      after: labelled[index - 1]?.before ?? subject.commit,
    };
    if (gap.before !== gap.after) for (const kind of (await risksOf(gap)).values()) unlabelled.add(kind);
  }
  for (const [fingerprint, kind] of sums) {
    const last = labelled.find(({ kinds }) => kinds.has(kind));
    if (last && !unlabelled.has(kind)) await accept([fingerprint], last.pullRequest);
  }
  if (landings.gaveUp && open.size > 0) {
    notices.push(
      `Only the newest ${maxCommitsSearched} commits were searched for the label \`${acceptLabel}\`. ` +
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
