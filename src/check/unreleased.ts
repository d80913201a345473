import { StewardError } from "../model/errors.ts";
import { CommitTree } from "../workspace/commit-tree.ts";
import { gatherFacts } from "./gather.ts";
import { subjectAtTag } from "./latest-release.ts";
import type { Run } from "./start.ts";
import type { Subject } from "./subjects.ts";

/** Whether the API has gained more than fixes since a release: its next version carries what was merged before, too. */
export async function hasGrownSince(run: Run, { api, base }: Subject, tag: string): Promise<boolean> {
  const { git } = run;
  if (!git || !(base?.tree instanceof CommitTree)) return false;
  const paths = new Set([api.path || ".", ...api.sources.flatMap(({ reaches }) => reaches)]);
  const ends = [`refs/tags/${tag}`, base.tree.commit];
  if ((await git.attempt(["--literal-pathspecs", "diff", "--quiet", ...ends, "--", ...paths])) !== undefined)
    return false;

  const aside: Run = { ...run, request: { ...run.request, command: "diff" }, notices: new Set() };
  try {
    const subject = await subjectAtTag(aside, git, api, tag);
    if (!subject?.before) return false;
    if (subject.sources.some(({ before, after }) => !before || !after)) return true;
    const { changes = [] } = (await gatherFacts(aside, [subject], false)).get(subject) ?? {};
    return changes.some(({ addition, impact }) => addition === true || impact !== "safe");
  } catch (error) {
    if (error instanceof StewardError) return false;
    throw error;
  }
}
