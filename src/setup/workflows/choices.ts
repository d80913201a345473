import { StewardError } from "../../model/errors.ts";
import { apxFolderOf } from "../../workspace/config/config.ts";
import type { Git } from "../../workspace/git.ts";
import { leavesRoot } from "../../workspace/paths.ts";
import { remoteRepository } from "../../workspace/remote.ts";
import { placeholderOrg } from "../identity.ts";
import type { Site } from "../site.ts";
import { canonicalNameOf, detectKind } from "./kind.ts";
import { actionRefPattern, branchPattern, type Choices, stampOf } from "./stamp.ts";

export type Flags = Partial<Pick<Choices, "kind" | "actionRef" | "branch">>;

export interface Decision {
  choices: Choices;
  branch: string;
  /** Why it is that kind of repository. */
  because: string;
  warnings: string[];
}

/** The flags, else what the last sync chose, else what the repository shows. */
export async function decide(
  site: Site,
  flags: Flags,
  workflows: ReadonlyMap<string, string>,
): Promise<Decision> {
  await site.requireNamedFiles();
  const stamps = [...workflows.values()].flatMap((text) => stampOf(text) ?? []);
  const last = (stamps.find(({ isEdited }) => !isEdited) ?? stamps[0])?.choices;
  const nearest = await site.apxFile();
  const isFound = await site.has(nearest);
  const apxFile = isFound ? nearest : (last?.config ?? nearest);
  const hasApx = isFound || (await site.has(apxFile));
  const apx = await site.apxValues(apxFile);
  const remote = await remoteRepository(site.workspace.git);

  const folder = apxFolderOf(apxFile);
  const stated = flags.kind ?? last?.kind;
  const filesOf = async (): Promise<string[]> =>
    (await site.workspace.tree.files(folder)).map((file) => (folder ? file.slice(folder.length + 1) : file));
  const { kind, because } = stated
    ? { kind: stated, because: flags.kind ? "--kind says so" : "the last sync took it for one" }
    : detectKind({ apx, repo: remote?.repo, files: await filesOf(), workflows });

  const org = [apx.org, remote?.org].find((name) => name && name !== placeholderOrg);
  const actionRef = flags.actionRef ?? last?.actionRef ?? (org && `${org}/api-steward@main`);
  if (actionRef === undefined) {
    throw new StewardError(
      "No apx.yaml or git remote names your organisation. Say where your copy of api-steward is: --action-ref OWNER/REPO@REF.",
    );
  }
  if (!actionRefPattern.test(actionRef))
    throw new StewardError(
      `"${actionRef}" names no action. Give --action-ref as OWNER/REPO@REF, such as acme/api-steward@main.`,
    );
  const named = flags.branch ?? last?.branch;
  const branch = named ?? (await defaultBranch(site.workspace.git));
  if (!branchPattern.test(branch))
    throw new StewardError(
      `The branch "${branch}" cannot be named in a workflow as it is. Give another with --branch.`,
    );

  const warnings: string[] = [];
  const input = (file: string | undefined, usual: RegExp): string | undefined => {
    if (file === undefined || usual.test(file)) return undefined;
    if (!leavesRoot(file) && !file.includes("${{")) return file;
    warnings.push(`The workflows cannot read ${file}, and will look in the usual place.`);
    return undefined;
  };
  const { settingsFile } = site.request;
  const config = input(hasApx ? apxFile : undefined, /^apx\.yaml$/);
  const settings = input(
    settingsFile ? site.pathOf(settingsFile) : last?.settings,
    /^\.github\/api-steward\.ya?ml$/,
  );
  const canonical = canonicalNameOf(apx);
  if (kind === "app" && (canonical === undefined || canonical === remote?.repo.toLowerCase()))
    warnings.push(
      "No other repository is named to submit to. Set `org` and `repo` in apx.yaml to the canonical one's.",
    );
  return { choices: { kind, actionRef, branch: named, config, settings }, branch, because, warnings };
}

async function defaultBranch(git: Git | undefined): Promise<string> {
  const target = async (ref: string, prefix: string): Promise<string | undefined> =>
    (await git?.attempt(["symbolic-ref", "--quiet", ref]))?.replace(prefix, "");
  const remote = await target("refs/remotes/origin/HEAD", "refs/remotes/origin/");
  if (remote) return remote;
  for (const name of ["main", "master"]) {
    if ((await git?.commitOf(`refs/remotes/origin/${name}`)) ?? (await git?.commitOf(`refs/heads/${name}`)))
      return name;
  }
  return (await target("HEAD", "refs/heads/")) ?? "main";
}
