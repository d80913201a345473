import type { Host } from "../workspace/host.ts";
import { type Decision, isNew } from "./plan.ts";
import type { ReleaseRun } from "./start.ts";

/** Refuses the releases whose tags may not be written here, or cannot be. */
export async function guarded(release: ReleaseRun, decisions: readonly Decision[]): Promise<Decision[]> {
  const { run, git, request } = release;
  const { apx } = run.head.config;
  const isCiOnly = apx.values.release?.ci_only ?? Object.keys(apx.values).length > 0;
  const isBarred = isCiOnly && !isCi(run.host.env);
  const cause = apx.values.release?.ci_only
    ? `${apx.file} sets \`release.ci_only\``
    : `\`release.ci_only\` is on by default wherever there is an ${apx.file}`;
  const barred =
    `Only CI may tag, as ${cause}. Use the workflows that \`workflows sync\` writes, ` +
    "or commit `release: { ci_only: false }` in that file. --dry-run works anywhere.";
  if (isBarred && request.dryRun && decisions.some(isNew))
    run.notices.add(`Only CI can make this release, as ${cause}.`);

  const taken = new Set((await run.releases()).tags.map(({ name }) => name));
  const faultOf = async (tag: string): Promise<string | undefined> => {
    if (isBarred && !request.dryRun) return barred;
    if (taken.has(tag))
      return `The tag ${tag} is another release's. Give each API a \`tag-format\` of its own.`;
    taken.add(tag);
    // The usual shapes need no process to tell.
    const isValid =
      /^(\w[\w-]*\/)*v\d+\.\d+\.\d+$/.test(tag) ||
      (!tag.startsWith("-") && (await git.attempt(["check-ref-format", `refs/tags/${tag}`])) === "");
    return isValid ? undefined : `Git allows no tag named "${tag}". Correct the tag format.`;
  };
  const results: Decision[] = [];
  for (const decision of decisions) {
    const reason = isNew(decision) ? await faultOf(decision.tag) : undefined;
    results.push(reason ? { id: decision.id, status: "refused", reason } : decision);
  }
  return results;
}

function isCi({ CI, GITHUB_ACTIONS, GITLAB_CI, JENKINS_URL, TF_BUILD }: Host["env"]): boolean {
  return (
    Boolean(JENKINS_URL) ||
    [CI, GITHUB_ACTIONS, GITLAB_CI, TF_BUILD].some((value) => /^(true|1)$/i.test(value ?? ""))
  );
}
