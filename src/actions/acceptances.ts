import type { OutsideAcceptance } from "../check/request.ts";
import { labelAcceptance, readPullRequest } from "../github/pull-requests.ts";
import { isRequestError, type Repository } from "../github/repository.ts";
import { StewardError } from "../model/errors.ts";
import { acceptLabel, type Report } from "../model/report.ts";
import { latestRelease } from "./against.ts";
import { LandingSearch, maxCommitsSearched, type Landing } from "./landings.ts";
import type { Subject } from "./subject.ts";

export interface LabelSearch {
  github: Repository | undefined;
  subject: Subject;
  /** Whether other pull requests may lie between the baseline and the subject. */
  spansOthers: boolean;
  /** Runs the core on what one pull request did. */
  compare(landing: Landing): Promise<Report>;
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
    if (event.kind === "pull request" && (await readPullRequest(github, event.number)).hasAcceptLabel) {
      result.acceptances.push(await labelAcceptance(github, event.number));
    } else if (search.spansOthers) {
      await followLandings(report, { ...search, github }, open, result);
    }
  } catch (error) {
    if (isRequestError(error)) {
      result.notices.push(`${unread} (${error.message}). It takes the permission \`pull-requests: read\`.`);
    } else if (error instanceof StewardError) result.notices.push(`${unread}: ${error.message}`);
    else throw error;
  }
  return result;
}

/** The fingerprints of the changes that block, or that would but for `fail-on: never`. */
function openBreaks({ apis }: Report): Set<string> {
  const changes = apis.flatMap(({ changes, newLine }) =>
    changes.filter(
      ({ blocked, impact, accepted, exempt }) =>
        blocked || (newLine !== undefined && impact === "breaking" && !accepted && !exempt),
    ),
  );
  return new Set(changes.map(({ fingerprint }) => fingerprint));
}

async function followLandings(
  report: Report,
  { github, subject, compare }: LabelSearch & { github: Repository },
  open: Set<string>,
  { acceptances, notices }: LabelResult,
): Promise<void> {
  const since = report.baseline?.commit ?? (await oldestRelease(report, subject));
  if (!since) return;
  const landings = new LandingSearch(github, subject);
  for await (const landing of landings.since(since)) {
    const changes = (await compare(landing)).apis.flatMap((api) => api.changes);
    const own = changes.filter(({ impact, fingerprint }) => impact !== "safe" && open.delete(fingerprint));
    if (own.length === 0) continue;
    const acceptance = await labelAcceptance(github, landing.pullRequest);
    acceptances.push(...own.map(({ fingerprint }) => ({ ...acceptance, fingerprint })));
    if (open.size === 0) return;
  }
  if (landings.gaveUp) {
    notices.push(
      `Only the newest ${maxCommitsSearched} commits were searched for the label \`${acceptLabel}\`. ` +
        "Accept an older break with an `accept` entry.",
    );
  }
}

/** Against `latest-release` each API has its own baseline. The oldest bounds the search for them all. */
async function oldestRelease(report: Report, { checkout }: Subject): Promise<string | undefined> {
  if (report.baseline?.name !== latestRelease) return undefined;
  const patterns = report.apis.flatMap(({ currentVersion, changes }) =>
    currentVersion && changes.length > 0 ? [`*${currentVersion.replace(/^v/, "")}*`] : [],
  );
  const [tag] = (await checkout.git.run(["tag", "--list", "--sort=creatordate", ...patterns])).split("\n");
  return tag && checkout.git.commitOf(`refs/tags/${tag}`);
}
