import type { OutsideAcceptance } from "../check/request.ts";
import { commandAcceptances } from "./commands.ts";
import { labelAcceptance, type PullRequest } from "./pull-requests.ts";
import type { Repository } from "./repository.ts";

/** What has been accepted on one pull request: every break by its label, or some by `/api-steward accept`. */
export interface Grant {
  covers(fingerprint: string): boolean;
  /** Who applied a label takes a request, which is made only where it is shown. */
  acceptances(): Promise<OutsideAcceptance[]>;
}

export async function grantOf(github: Repository, pull: PullRequest): Promise<Grant | undefined> {
  if (pull.hasAcceptLabel) {
    let label: Promise<OutsideAcceptance> | undefined;
    return {
      covers: () => true,
      acceptances: async () => [await (label ??= labelAcceptance(github, pull.number))],
    };
  }
  const named = await commandAcceptances(github, pull.number);
  const fingerprints = new Set(named.map(({ fingerprint }) => fingerprint));
  if (named.length === 0) return undefined;
  return { covers: (fingerprint) => fingerprints.has(fingerprint), acceptances: async () => named };
}

export async function acceptanceOf(
  grant: Grant,
  fingerprint: string,
): Promise<OutsideAcceptance | undefined> {
  return (await grant.acceptances()).find((given) => (given.fingerprint ?? fingerprint) === fingerprint);
}
