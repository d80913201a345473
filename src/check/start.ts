import fs from "node:fs";
import path from "node:path";
import type { Format } from "../formats/format.ts";
import { formats } from "../formats/registry.ts";
import { asConfigError, ConfigError, StewardError } from "../model/errors.ts";
import { ReleaseIndex } from "../model/release-index.ts";
import { didYouMean } from "../model/suggest.ts";
import { CommitTree } from "../workspace/commit-tree.ts";
import { type Config, type ConfigLocation, loadConfig, type NamedFile } from "../workspace/config/config.ts";
import { FolderTree } from "../workspace/folder-tree.ts";
import type { Git } from "../workspace/git.ts";
import type { Host } from "../workspace/host.ts";
import { leavesRoot, relativeTreePath } from "../workspace/paths.ts";
import { readTags } from "../workspace/tags.ts";
import type { Tree } from "../workspace/tree.ts";
import { openWorkspace, realLocation, typedLocation, type Workspace } from "../workspace/workspace.ts";
import type { CheckRequest } from "./request.ts";

/** One version of the repository. */
export interface Side {
  tree: Tree;
  config: Config;
}

/** What every step of one run shares. */
export interface Run {
  request: CheckRequest;
  host: Host;
  root: string;
  git?: Git;
  head: Side;
  /** Where the baselines are releases: the version that judges, since a tag's settings are out of date. */
  judge?: Side;
  configLocation: ConfigLocation;
  /** All formats, or the one that the user named. */
  formats: readonly Format[];
  notices: Set<string>;
  /** The released commits that have been opened. */
  commits: Map<string, Side>;
  releases(): Promise<ReleaseIndex>;
}

export async function startRun(request: CheckRequest, host: Host): Promise<Run> {
  const chosen = chooseFormats(request.format);
  const { workspace, folder } = locateWorkspace(request, host);
  const { root, git } = workspace;
  const tree = request.head === undefined ? workspace.tree : await headCommit(git, request.head);
  const configLocation = {
    folder,
    settings: await namedFile(request.settingsFile, request.cwd, workspace),
    apx: await namedFile(request.configFile, request.cwd, workspace),
  };
  let releases: Promise<ReleaseIndex> | undefined;
  const readReleases = async (): Promise<ReleaseIndex> =>
    new ReleaseIndex(
      git ? (await readTags(git)).filter(({ name }) => !request.withoutTags?.includes(name)) : [],
      formats.map(({ name }) => name),
    );
  return {
    request,
    host,
    root,
    git,
    head: { tree, config: await loadConfig(tree, configLocation) },
    configLocation,
    formats: chosen,
    notices: new Set(),
    commits: new Map(),
    releases: () => (releases ??= readReleases()),
  };
}

/** Whether an API with no tag here may still have one in the remote repository. */
export async function mayLackTags({ request, git, releases }: Run): Promise<boolean> {
  if (!git) return true;
  return !request.hasAllTags && (await releases()).ids().length === 0 && git.isShallow();
}

function chooseFormats(name: string | undefined): readonly Format[] {
  const chosen = formats.filter((format) => name === undefined || format.name === name.toLowerCase());
  if (chosen.length > 0 || name === undefined) return chosen;
  const names = formats.map((format) => format.name);
  throw new StewardError(
    `Unknown schema format "${name}". The formats are ${names.join(", ")}.${didYouMean(name, names)}` +
      " To choose the kind of output, use --reporter.",
  );
}

/** The workspace is the working directory's, unless the first target lies in another. */
function locateWorkspace(request: CheckRequest, host: Host): { workspace: Workspace; folder: string } {
  if (!fs.existsSync(request.cwd))
    throw new StewardError(`The working directory ${request.cwd} does not exist.`);
  const here = openWorkspace(request.cwd, host.env);
  const atHome = { workspace: here, folder: relativeTreePath(here.root, realLocation(request.cwd)) };
  const target = typedLocation(request.cwd, request.targets?.[0] ?? "");
  if (request.head !== undefined || !fs.existsSync(target)) return atHome;
  const targetFolder = fs.statSync(target).isDirectory() ? target : path.dirname(target);
  const there = openWorkspace(targetFolder, host.env);
  const isInside = !leavesRoot(relativeTreePath(here.root, target));
  if (isInside && (here.git || !there.git)) return atHome;
  return { workspace: there, folder: relativeTreePath(there.root, targetFolder) };
}

async function headCommit(git: Git | undefined, ref: string): Promise<Tree> {
  const commit = await git?.commitOf(ref);
  if (!git || !commit) throw new StewardError(`The commit ${ref} is not in this repository. Fetch it first.`);
  return CommitTree.open(git, commit);
}

export async function namedFile(
  name: string | undefined,
  cwd: string,
  { root, git }: Workspace,
): Promise<NamedFile | undefined> {
  if (name === undefined) return undefined;
  const absolute = typedLocation(cwd, name);
  const text = await new FolderTree(path.dirname(absolute))
    .text(path.basename(absolute))
    .catch(asConfigError);
  if (text === undefined)
    throw new ConfigError("No such file. Correct the path, or leave it out.", { file: name });
  const file = relativeTreePath(root, absolute);
  const isTracked =
    !leavesRoot(file) && (await git?.attempt(["cat-file", "-e", `HEAD:${file}`])) !== undefined;
  return isTracked ? { file } : { file, text };
}
