import { hasUpgradeSettings } from "../../src/consumer/opt-in.ts";
import { type PinStatus, type Survey, surveyPins } from "../../src/consumer/survey.ts";
import { Directory } from "../../src/consumer/upstream/directory.ts";
import { keepUpgrades, type UpgradeRun } from "../../src/github/upgrades/keep.ts";
import { type BranchInput, openDefaultBranch } from "./default-branch.ts";
import type { TaskContext } from "./main.ts";

interface ScanInput extends BranchInput {
  login: string;
  isFork: boolean;
}

export interface ScanOutput extends UpgradeRun {
  /** For the index, so that no catalog is asked twice. */
  surveyed?: { commit: string; pins: PinStatus[]; asked: string[] };
}

/** Surveys the default branch's pins, and acts on them. No package manager runs. */
export async function scan(input: ScanInput, { folder, connect }: TaskContext): Promise<ScanOutput> {
  const { place, token, login, serverUrl, apiUrl } = input;
  const { owner, repo } = place;
  const repositoryName = `${owner}/${repo}`;
  const { checkout, base, consumer, asked } = await openDefaultBranch(input, folder);
  const { tree } = consumer;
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
  const run = await keepUpgrades(
    { github, login, repositoryUrl: `${serverUrl}/${repositoryName}`, checkout, base, consumer },
    survey,
  );
  return { ...run, surveyed: isOptedIn ? { commit: base.commit, pins: survey.pins, asked } : undefined };
}
