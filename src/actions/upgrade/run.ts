import path from "node:path";
import { debug, info, setFailed, setOutput, warning } from "@actions/core";
import { namedFile } from "../../check/start.ts";
import { openConsumer } from "../../consumer/consumer.ts";
import { surveyPins } from "../../consumer/survey.ts";
import { Checkout } from "../../github/clone/checkout.ts";
import { loginOf } from "../../github/identity.ts";
import { openBase } from "../../github/upgrades/base.ts";
import { keepUpgrades, type UpgradeRun } from "../../github/upgrades/keep.ts";
import { createNetwork } from "../../host/node-network.ts";
import { StewardError } from "../../model/errors.ts";
import { code, link, prose, tableRow } from "../../report/markdown/escape.ts";
import { printable } from "../../report/plain.ts";
import { FolderTree } from "../../workspace/folder-tree.ts";
import { relativeTreePath } from "../../workspace/paths.ts";
import { realLocation } from "../../workspace/workspace.ts";
import { messageOf } from "../failure.ts";
import { runnerHost } from "../host.ts";
import { oneOf, optional, readWorkingDirectory, takeToken } from "../inputs.ts";
import { readJob } from "../job.ts";
import { writeSummary } from "../results.ts";
import { lockRefresher } from "./locks.ts";

export async function runUpgradeAction(): Promise<void> {
  try {
    await report(await run());
  } catch (error) {
    const message = messageOf(error);
    setFailed(message);
    await writeSummary(`### ❌ The API upgrades could not be looked after\n\n${prose(message, 4000)}\n`);
  }
}

async function run(): Promise<UpgradeRun> {
  const job = readJob();
  const upstreamToken = takeToken("upstream-token");
  const locks = oneOf("lock-files", ["all", "no-code", "none"]) ?? "all";
  const cwd = realLocation(readWorkingDirectory(job.workspace));
  const { github, repositoryUrl } = job;
  const checkout = await Checkout.open(cwd, job);
  if (!github || !checkout || checkout.remote.isForeign)
    throw new StewardError(
      "This step needs a `token`, and actions/checkout of the workflow's own repository before it.",
    );

  const { root, git } = checkout;
  const env = {
    ...checkout.env,
    GITHUB_TOKEN: job.token,
    API_STEWARD_UPSTREAM_TOKEN: upstreamToken ?? checkout.env.API_STEWARD_UPSTREAM_TOKEN,
  };
  const { base, tree } = await openBase(checkout);
  const workspace = { root, git, tree };
  const named = optional("catalog");
  const file = named && !named.includes("://") ? relativeTreePath(root, path.resolve(cwd, named)) : undefined;
  const consumer = await openConsumer(
    {
      tree,
      location: {
        folder: relativeTreePath(root, cwd),
        settings: await namedFile(optional("settings"), cwd, workspace),
        apx: await namedFile(optional("config"), cwd, workspace),
      },
      catalog: file ?? named,
      // An earlier step may have downloaded it, to any folder.
      disk: file === undefined ? undefined : { text: (name) => textAt(path.resolve(root, name)) },
      owner: github.owner,
    },
    runnerHost(env),
    createNetwork(env, { cache: undefined, progress: debug }),
  );
  if (consumer.config.settings.values.upgrades?.enabled === false)
    return { outcomes: [], warnings: ["`upgrades.enabled` is false, so nothing was looked at."] };

  const survey = await surveyPins(consumer);
  const tokens = [job.token, env.API_STEWARD_UPSTREAM_TOKEN].flatMap((token) => token || []);
  const refreshLocks = locks === "none" ? undefined : lockRefresher(checkout, tokens, locks === "all");
  const login = await loginOf(github.octokit);
  return keepUpgrades({ github, login, repositoryUrl, checkout, base, consumer, refreshLocks }, survey);
}

function textAt(file: string): Promise<string | undefined> {
  return new FolderTree(path.dirname(file)).text(path.basename(file));
}

async function report({ outcomes, warnings }: UpgradeRun): Promise<void> {
  setOutput("outcomes", JSON.stringify(outcomes));
  for (const text of warnings) warning(text);
  for (const { api, kind, status, url, reason } of outcomes) {
    if (status === "failed") setFailed(`${api}: ${reason}`);
    else info(printable(`The ${kind} for ${api}: ${status}. ${url ?? reason}`));
  }
  const rows = outcomes
    .slice(0, 500)
    .map(({ api, kind, status, url, reason = "" }) =>
      tableRow([code(api), kind, link(status, url), prose(reason)]),
    );
  const idle = "Nothing to open or close.";
  if (rows.length === 0) info(idle);
  const table =
    rows.length > 0 ? ["| API | Kind | Status | Why |", "| :- | :- | :- | :- |", ...rows] : [idle];
  const notes = warnings.slice(0, 100).map((text) => `- ⚠️ ${prose(text)}`);
  await writeSummary(`${["### API upgrades", "", ...table, "", ...notes].join("\n")}\n`);
}
