import type { CheckRequest } from "../check/request.ts";
import { runChecks } from "../check/run.ts";
import { createEnds } from "../ends/ends.ts";
import { hasNewsBesideApis } from "../github/comment.ts";
import { lineLinks } from "../github/links.ts";
import { endsOptionsOf } from "../host/node-ends.ts";
import { StewardError } from "../model/errors.ts";
import type { Report } from "../model/report.ts";
import type { LinkTo } from "../report/markdown/details.ts";
import type { Host } from "../workspace/host.ts";
import { acceptedOnPullRequests } from "../github/acceptances.ts";
import { givenBaseline, isPath } from "./against.ts";
import { eventBaseline, latestRelease, type Baseline } from "../github/clone/baseline.ts";
import { Checkout } from "../github/clone/checkout.ts";
import { isPrivileged, runnerHost } from "./host.ts";
import type { CheckInputs } from "./inputs.ts";
import type { Job } from "./job.ts";
import { judgedWithTags, missingReleaseTags, withoutTag } from "../github/clone/release-tags.ts";
import { findSubject, type Subject } from "../github/clone/subject.ts";

export type ActionCommand = "check" | "lint" | "breaking" | "policy check";

export interface Checked {
  report: Report;
  linkTo?: LinkTo;
  /** Whether the event's own change edits an API. It may take another run of the core to tell. */
  touchesApi(): Promise<boolean>;
}

type Core = (request: Partial<CheckRequest>) => Promise<Report>;

/** Gathers what the core needs from the clone and from GitHub, and runs it. */
export async function check(command: ActionCommand, inputs: CheckInputs, job: Job): Promise<Checked> {
  const checkout = await Checkout.open(inputs.cwd, job);
  if (!checkout) return checkFolder(command, inputs, job);
  // The tags are listed while the baseline is fetched. A failure to list them is met below.
  const listedTags = missingReleaseTags(checkout);
  listedTags.catch(() => undefined);
  const subject = await findSubject(checkout, job.event);
  const core = coreFor(command, inputs, job, subject);
  const baseline = command === "lint" ? undefined : await findBaseline(subject, inputs);
  const isAgainstReleases = inputs.against === latestRelease;
  const judgedAt = isAgainstReleases ? (await eventBaseline(subject)).against : undefined;
  const comparison = { against: baseline?.against, againstName: baseline?.name, judgedAt };
  const notices = baseline?.notice ? [baseline.notice] : [];
  const { event } = subject;

  const judge = async (): Promise<Report> => {
    const first = await core(comparison);
    const { acceptances, notices: unread } = await acceptedOnPullRequests(first, {
      github: job.github,
      subject,
      spansOthers: event.kind !== "pull request" || inputs.against !== undefined,
      compare: ({ before, after }) => core({ command: "diff", against: before, head: after }),
    });
    notices.push(...unread);
    return acceptances.length > 0 ? core({ ...comparison, acceptances }) : first;
  };

  const tags = await listedTags.catch(async (error: unknown) => {
    // Without its tags, an API could be held to a weaker promise than it has made.
    const areNeeded = baseline !== undefined && (await checkout.git.isShallow());
    if (areNeeded || !(error instanceof StewardError)) throw error;
    notices.push(`Only the checkout's own tags were read. ${error.message}`);
    return [];
  });
  // The tag that started the job would be the latest release, and be compared with itself.
  const ownTag = isAgainstReleases && event.kind === "other" ? event.tag : undefined;
  const report = await judgedWithTags(checkout, tags, {
    probe: baseline && !isAgainstReleases ? () => core(comparison) : undefined,
    judge: () => withoutTag(checkout, ownTag, judge),
  });
  report.notices.push(...notices);

  // `policy check` reports on every API, touched or not.
  const isOwnChange = baseline !== undefined && inputs.against === undefined && command !== "policy check";
  const commits = { old: report.baseline?.commit, new: subject.commit };
  return {
    report,
    linkTo: checkout.remote.isForeign ? undefined : lineLinks(job.repositoryUrl, commits),
    touchesApi: async () =>
      hasNewsBesideApis(report) ||
      (report.apis.length > 0 && (isOwnChange || (await changesAnApi(subject, core)))),
  };
}

async function changesAnApi(subject: Subject, core: Core): Promise<boolean> {
  const { against } = await eventBaseline(subject);
  return (await core({ command: "diff", against })).apis.length > 0;
}

function findBaseline(subject: Subject, { against, cwd }: CheckInputs): Promise<Baseline> {
  return against === undefined ? eventBaseline(subject) : givenBaseline(subject, against, cwd);
}

/** With no git on the runner, checkout unpacks an archive. That is enough to lint, or to compare files. */
async function checkFolder(command: ActionCommand, inputs: CheckInputs, job: Job): Promise<Checked> {
  const compares = command === "policy check" ? inputs.against !== undefined : command !== "lint";
  const needsGit = isPrivileged(job.event) || (compares && !isPath(inputs.against ?? ""));
  if (needsGit) {
    throw new StewardError(
      "The working directory is in no git repository. Run actions/checkout before this step, with git " +
        "installed, and set the input `working-directory` if checkout has a `path`.",
    );
  }
  const report = await coreFor(command, inputs, job)({ against: inputs.against });
  return { report, touchesApi: async () => report.apis.length > 0 };
}

function coreFor(command: ActionCommand, inputs: CheckInputs, job: Job, subject?: Subject): Core {
  const host: Host = {
    ...runnerHost(subject?.checkout.env ?? process.env),
    runsRepositoryCode: !isPrivileged(job.event),
  };
  const { cwd, targets, failOn, configFile, settingsFile } = inputs;
  const head = subject?.isOnDisk === false ? subject.commit : undefined;
  const common = { command, cwd, targets, failOn, configFile, settingsFile, head };
  const upstream = inputs.upstreamToken ?? host.env.API_STEWARD_UPSTREAM_TOKEN;
  const env = { ...host.env, GITHUB_TOKEN: job.token, API_STEWARD_UPSTREAM_TOKEN: upstream };
  const [org = "", repo = ""] = job.repositoryName.split("/");
  const ends = createEnds({
    ...endsOptionsOf({ ...host, env }),
    home: subject?.checkout.remote.isForeign ? undefined : { org, repo },
    distrustsHead: isPrivileged(job.event),
  });
  return (request) => runChecks({ ...common, hasAllTags: true, ...request }, host, ends);
}
