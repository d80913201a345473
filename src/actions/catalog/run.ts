import path from "node:path";
import { info, setFailed, setOutput, warning } from "@actions/core";
import { StewardError } from "../../model/errors.ts";
import { plural } from "../../model/words.ts";
import { code, prose } from "../../report/markdown/escape.ts";
import { printable } from "../../report/plain.ts";
import { writeFileAtomically } from "../../workspace/write.ts";
import { messageOf } from "../failure.ts";
import { oneOf, optional } from "../inputs.ts";
import { readJob } from "../job.ts";
import { writeSummary } from "../results.ts";
import { commitCatalog } from "./commit.ts";
import { proposeCatalog } from "./propose.ts";
import type { SiteInputs } from "./site.ts";
import { draftAt, type Outcome, startStep, type Step } from "./step.ts";
import { changeLines, changeTable } from "./wording.ts";

const modes = { commit: commitCatalog, "pull-request": proposeCatalog, check: checkCatalog };

export async function runCatalogAction(): Promise<void> {
  try {
    const job = readJob();
    const isProposed = job.event.kind === "pull request" || job.event.kind === "merge group";
    const mode = oneOf("mode", ["commit", "pull-request", "check"]) ?? (isProposed ? "check" : "commit");
    const site = readSiteInputs();
    const publishes = oneOf("publish", ["true", "false"]) === "true";
    const step = await startStep(job);
    const outcome = await modes[mode](step);
    await report(outcome);
    const { plan, base } = outcome;
    // For later steps. The checkout may be behind a branch that was up to date.
    if (mode !== "check" && (plan.changed || base !== step.checkout.head)) {
      await writeFileAtomically(path.resolve(step.checkout.root, plan.file), plan.text);
    }
    if (site !== undefined) await (await import("./site.ts")).writeSite(step, outcome, site);
    if (publishes && (isProposed || (mode === "check" && plan.changed))) {
      info("The catalog is not published from a pull request, the merge queue or a failed check.");
    } else if (publishes) await (await import("./publish.ts")).publish(step, plan);
  } catch (error) {
    const message = messageOf(error);
    setFailed(message);
    await writeSummary(`### ❌ The API catalog step failed\n\n${prose(message, 4000)}\n`);
  }
}

/** Undefined where no site is wanted. */
function readSiteInputs(): SiteInputs | undefined {
  const [output, history, cache] = ["site", "site-history", "site-cache"].map((name) => optional(name));
  if (history !== undefined && !/^\d+$/.test(history))
    throw new StewardError(`The input site-history is "${history}". Give a whole number, such as 10.`);
  if (output === undefined) return undefined;
  return { output, cache, history: history === undefined ? undefined : Number(history) };
}

async function checkCatalog(step: Step): Promise<Outcome> {
  const draft = await draftAt(step, step.checkout.head);
  if (!draft.plan.changed) return { ...draft, done: "It is up to date." };
  const done = "It is out of date. Run `api-steward catalog generate`, and commit it.";
  setFailed(`${draft.plan.file}: ${done}`);
  return { ...draft, done };
}

async function report({ plan, generated, done, commit, pullRequestUrl }: Outcome): Promise<void> {
  setOutput("changed", plan.changed);
  setOutput("file", plan.file);
  setOutput("commit", commit ?? "");
  setOutput("pull-request-url", pullRequestUrl ?? "");
  for (const text of plan.warnings) warning(text);
  const apis = plural(generated.catalog.modules.length, "API");
  const state = printable(`The catalog, ${plan.file}, lists ${apis}. ${done}`);
  info([...changeLines(plan.changes, 1000), state].join("\n"));
  await writeSummary(
    `### API catalog\n\n${code(plan.file)} lists ${apis}. ${prose(done)}\n\n${changeTable(plan.changes, 500)}`,
  );
}
