import { openConsumer } from "../../src/consumer/consumer.ts";
import { hasUpgradeSettings } from "../../src/consumer/opt-in.ts";
import { type Survey, surveyPins } from "../../src/consumer/survey.ts";
import { Directory } from "../../src/consumer/upstream/directory.ts";
import { Checkout } from "../../src/github/clone/checkout.ts";
import { openBase } from "../../src/github/upgrades/base.ts";
import { keepUpgrades, type UpgradeRun } from "../../src/github/upgrades/keep.ts";
import { createHost } from "../../src/host/node-host.ts";
import type { Place } from "../jobs/place.ts";
import type { TaskContext } from "./main.ts";
import { type Upstream, upstreamNetwork } from "./upstream.ts";

export interface ScanInput {
  place: Place;
  token: string;
  login: string;
  serverUrl: string;
  apiUrl: string;
  upstream: Upstream;
  isFork: boolean;
}

export type ScanOutput = UpgradeRun;

/** Surveys the default branch's pins, and acts on them. No package manager runs. */
export async function scan(input: ScanInput, { folder, connect }: TaskContext): Promise<ScanOutput> {
  const { place, token, login, serverUrl, apiUrl } = input;
  const { owner, repo } = place;
  const repositoryName = `${owner}/${repo}`;
  const origin = { token, serverUrl, repositoryName, repositoryUrl: place.cloneUrl };
  const checkout = await Checkout.cached(folder, "", { ...origin, event: { kind: "other", commit: "" } });
  const { base, tree } = await openBase(checkout);
  // Git tells the server only of the commits that a ref reaches, and would fetch every file again.
  await checkout.git.run(["update-ref", "refs/cache/base", base.commit]);

  const host = { ...createHost({ env: checkout.env }), runsRepositoryCode: false };
  const consumer = await openConsumer({ tree, owner }, host, upstreamNetwork(input));
  const { file, values } = consumer.config.settings;
  const { apx, apiYamls } = consumer.pinFiles;
  const isOptedIn =
    apx.some(({ source }) => source === "apx.lock") ||
    apiYamls.length > 0 ||
    hasUpgradeSettings((await tree.text(file)) ?? "");
  // A fork gets its upgrades from its parent, unless it asks. Pins in apx.yaml alone may be the action's.
  const isEnabled = values.upgrades?.enabled ?? !input.isFork;
  if (!isEnabled || (!isOptedIn && apx.length > 0)) return { outcomes: [], warnings: [] };
  // Once the last pin is gone, what was opened for it still has to be closed.
  const survey: Survey = isOptedIn
    ? await surveyPins(consumer)
    : { pins: [], directory: new Directory([]), troubles: [], warnings: [] };

  const github = { octokit: connect(token, apiUrl), owner, repo };
  return keepUpgrades(
    { github, login, repositoryUrl: `${serverUrl}/${repositoryName}`, checkout, base, consumer },
    survey,
  );
}
