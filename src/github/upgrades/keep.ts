import { requireWhole } from "../../consumer/choose.ts";
import type { Survey } from "../../consumer/survey.ts";
import { StewardError } from "../../model/errors.ts";
import { code, link } from "../../report/markdown/escape.ts";
import { RemoteError } from "../clone/remote.ts";
import { isDenial } from "../rate-limit.ts";
import { isRequestError } from "../repository.ts";
import { ensureIssue, ensureIssueClosed, listIssues } from "./ensure-issue.ts";
import { ensureCurrent, ensureOpened, ensureWithdrawn } from "./ensure-upgrade.ts";
import type { Done, Outcome, UpgradeJob } from "./job.ts";
import { listPulls } from "./pulls.ts";
import { type State, stateIn } from "./state.ts";
import { isLookedAfter, isSettled, wishesOf } from "./wishes.ts";

export interface UpgradeRun {
  outcomes: Outcome[];
  warnings: string[];
}

/** An open pull request or issue that no pin asks for. */
interface Spare {
  kind: Outcome["kind"];
  state: State;
  close(why: string): Promise<Done>;
}

/**
 * Makes a repository's upgrade pull requests and issues match its pins. GitHub is the only memory, so this may run
 * twice or be cut short anywhere. One API's failure is an outcome, and the others go on.
 */
export async function keepUpgrades(job: UpgradeJob, survey: Survey): Promise<UpgradeRun> {
  requireWhole(survey);
  const { config, host } = job.consumer;
  const settings = config.settings.values.upgrades ?? {};
  const wishes = wishesOf(survey, settings, host.today);
  const run: UpgradeRun = { outcomes: [], warnings: [...survey.warnings] };
  for (const { pin, listing, problem } of survey.pins.filter(({ pin }) => isLookedAfter(pin, settings))) {
    if (problem) run.outcomes.push({ api: pin.id, kind: "upgrade", status: "failed", reason: problem });
    else if (!listing) run.warnings.push(`Nothing lists ${pin.id}, so it was not checked.`);
  }

  const [pulls, issues] = [await listPulls(job.github), await listIssues(job)];
  const openIssues = issues.filter(({ isOpen }) => isOpen);
  const issueOf = (api: string): (typeof issues)[number] | undefined =>
    [...openIssues.toReversed(), ...issues].find(({ state }) => state.api === api);
  const spares = [
    ...pulls.flatMap((pull): Spare[] => {
      const state = stateIn(pull.body);
      if (!state || wishes.some((wish) => wish.kind !== "issue" && wish.branch === pull.branch)) return [];
      const kind = state.urgency === "none" ? "update" : "upgrade";
      return [{ kind, state, close: (why) => ensureWithdrawn(job, pull, state, why) }];
    }),
    ...openIssues
      .filter((issue) => !wishes.some(({ kind, pin }) => kind === "issue" && issueOf(pin.id) === issue))
      .map((issue): Spare => ({
        kind: "issue",
        state: issue.state,
        close: (why) => ensureIssueClosed(job, issue, why),
      })),
  ].filter(({ state }) => isSettled(survey, settings, state, state.proposal?.target));

  const { "max-open": maxOpen = 10, "max-new": maxNew = 5 } = settings;
  const staying = pulls.length + openIssues.length - spares.length;
  let opened = 0;
  for (const wish of wishes) {
    const noRoom =
      staying + opened >= maxOpen
        ? `The limit of ${maxOpen} open ones is reached (\`upgrades.max-open\`).`
        : opened >= maxNew
          ? `The limit of ${maxNew} new ones a run is reached (\`upgrades.max-new\`).`
          : undefined;
    const status = await attempt(run, wish.pin.id, wish.kind, () => {
      if (wish.kind === "issue") return ensureIssue(job, wish, issueOf(wish.pin.id), noRoom);
      const pull = pulls.find(({ branch }) => branch === wish.branch);
      return pull ? ensureCurrent(job, wish, pull) : ensureOpened(job, wish, noRoom);
    });
    if (status === "created") opened++;
  }

  const heirs = [...run.outcomes];
  for (const { kind, state, close } of spares) {
    const heir = heirs.find(({ api }) => api === state.api);
    // An ending API is never left with nothing open for it.
    if (heir && heir.url === undefined) continue;
    const why = heir
      ? `${link("Another", heir.url)} has taken its place.`
      : `${code(state.api)} no longer needs this: its pin, the settings or its state upstream have changed.`;
    await attempt(run, state.api, kind, () => close(why));
  }
  return run;
}

/** An outage or a rate limit is thrown on, as every other step would meet it too. */
async function attempt(
  run: UpgradeRun,
  api: string,
  kind: Outcome["kind"],
  step: () => Promise<Done>,
): Promise<Outcome["status"]> {
  const { warnings = [], ...done } = await step().catch((error: unknown): Done => {
    const isRefused = isDenial(error) || (isRequestError(error) && [404, 422].includes(error.status));
    if (isRefused) return { status: "failed", reason: `GitHub refused (${(error as Error).message}).` };
    if (!(error instanceof StewardError) || error instanceof RemoteError) throw error;
    return { status: "failed", reason: error.message };
  });
  run.outcomes.push({ api, kind, ...done });
  run.warnings.push(...warnings);
  return done.status;
}
