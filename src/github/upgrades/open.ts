import { isDenial } from "../rate-limit.ts";
import type { Repository } from "../repository.ts";
import { bodyOf, stateIn } from "./state.ts";

/** Whether `login` has an upgrade's pull request or issue open. GitHub lists both as issues, so one request tells. */
export async function hasOpenUpgrades({ octokit, owner, repo }: Repository, login: string): Promise<boolean> {
  const query = { owner, repo, creator: login, state: "open", per_page: 100 } as const;
  try {
    const open = await octokit.paginate(octokit.rest.issues.listForRepo, query);
    return open.some((thread) => stateIn(bodyOf(thread)));
  } catch (error) {
    if (isDenial(error)) return false;
    throw error;
  }
}
