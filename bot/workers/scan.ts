import { type PinStatus, type Survey, surveyPins } from "../../src/consumer/survey.ts";
import { Directory } from "../../src/consumer/upstream/directory.ts";
import { keepUpgrades, type UpgradeRun } from "../../src/github/upgrades/keep.ts";
import { dueUnasked } from "../../src/github/upgrades/unasked.ts";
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
  const due = await dueUnasked(consumer, input.isFork);
  if (due === "nothing") return { outcomes: [], warnings: [] };
  const isOptedIn = due === "upgrades";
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
