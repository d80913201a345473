import path from "node:path";
import type { Contract } from "../codegen/apis/api.ts";
import { releasedContract } from "../codegen/apis/own.ts";
import { exists, type Files, withScratch } from "../codegen/files.ts";
import { go } from "../codegen/languages/go/index.ts";
import { mergedGoMod } from "../codegen/languages/go/module.ts";
import { generatePackage } from "../codegen/package.ts";
import { openProject } from "../codegen/project.ts";
import { goModFileOf } from "../model/coordinates.ts";
import { StewardError } from "../model/errors.ts";
import { Git } from "../workspace/git.ts";
import { folderOf, treePath } from "../workspace/paths.ts";
import { treeWith } from "../workspace/scratch-index.ts";
import { identityOf } from "./identity.ts";
import type { Decision, NewRelease } from "./plan.ts";
import type { ReleaseRun } from "./start.ts";

/**
 * Go takes a module from a tag's files, and generated code does not belong on the branch. So each release gets a
 * commit on top of the released one, which only its tag will lead to. Gives the new decisions, by id.
 */
export function commitGoCode(
  release: ReleaseRun,
  planned: readonly NewRelease[],
): Promise<Map<string, Decision>> {
  const { run } = release;
  const coming = new Map(planned.map(({ id, version }) => [id, version]));
  const [decisions, needs] = [new Map<string, Decision>(), new Map<string, string[]>()];
  const fail = (id: string, reason: string): unknown =>
    decisions.set(id, {
      id,
      status: "error",
      reason: `Go is a target, and its Go code could not be generated. ${reason}`,
    });

  return withScratch(async (scratch) => {
    // A release leaves nothing in the work tree.
    const hasTools =
      run.host.env.API_STEWARD_TOOLS ||
      (await exists(path.join(run.root, run.head.config.apxFolder, ".apx-tools")));
    const project = await openProject(run, {
      toolsFolder: hasTools ? undefined : path.join(scratch, "tools"),
    });
    for (const one of planned) {
      try {
        if (!run.host.runsRepositoryCode) throw new StewardError("Generators may not run for this event.");
        const made = await generatePackage(project, go, await releasedContract(run, one, coming));
        for (const need of made.needs.filter(({ id }) => !coming.has(id))) await requireGoCode(release, need);
        needs.set(
          one.id,
          made.needs.map(({ id }) => id),
        );
        const commit = await commitFiles(release, one, made.files);
        decisions.set(one.id, commit === one.commit ? one : { ...one, commit, sourceCommit: one.commit });
      } catch (error) {
        if (!(error instanceof StewardError)) throw error;
        fail(one.id, error.message);
      }
    }
    // The set grows by those that would require a version that is not released after all.
    const failed = new Set(planned.map(({ id }) => id).filter((id) => decisions.get(id)?.status === "error"));
    for (const lost of failed) {
      for (const [id] of [...needs].filter(([user, ids]) => ids.includes(lost) && !failed.has(user))) {
        fail(id, `It imports ${lost}, whose release failed.`);
        failed.add(id);
      }
    }
    return decisions;
  });
}

async function requireGoCode({ git }: ReleaseRun, { id, version }: Contract): Promise<void> {
  const tag = `refs/tags/${folderOf(id)}/${version}`;
  const listing = await git.attempt(["ls-tree", "--name-only", "--full-tree", tag, "--", `${id}/`]);
  if (/\.go$/m.test(listing ?? "")) return;
  throw new StewardError(
    `It imports ${id}, whose release ${version} has no Go code. Release that again, with --version.`,
  );
}

async function commitFiles(
  { run }: ReleaseRun,
  { id, version, commit }: NewRelease,
  files: Files,
): Promise<string> {
  const git = new Git(run.root, run.host.env);
  const goMod = goModFileOf(id) ?? "";
  files.set("go.mod", mergedGoMod(String(files.get("go.mod")), await run.head.tree.text(goMod)));
  const edits = [...files].map(([file, after]) => ({ file: treePath(folderOf(goMod), file), after }));
  const tree = await treeWith(
    { root: run.root, env: run.host.env },
    commit,
    edits,
    "Remove it, as Go takes no links.",
  );
  if (tree === (await git.run(["rev-parse", `${commit}^{tree}`]))) return commit;
  const message = `Add the Go code of ${id} ${version}`;
  return git.run([...(await identityOf(git)), "commit-tree", tree, "-p", commit, "-m", message]);
}
