import fs from "node:fs";
import type { EndsOptions } from "../ends/ends.ts";
import type { Host } from "../workspace/host.ts";

/** How a user's own machine or runner reaches catalogs and consumers. */
export function endsOptionsOf({ env, progress }: Pick<Host, "env" | "progress">): EndsOptions {
  return {
    isPublic: () => isPublicJob(env),
    async network(purpose) {
      // A private catalog would put its names into a public report.
      const isBare = purpose === "catalogs" && isPublicJob(env);
      const secrets = { API_STEWARD_UPSTREAM_TOKEN: undefined, API_STEWARD_HOST_TOKENS: undefined };
      const { createNetwork } = await import("./node-network.ts");
      const network = createNetwork(isBare ? { ...env, ...secrets } : env, { progress });
      // An API that was switched off a minute ago counts, and asking costs one conditional request.
      return {
        ...network,
        cache: isBare ? undefined : network.cache && { ...network.cache, maxAgeSeconds: 0 },
      };
    },
  };
}

/** Whether the public may read this job's log and comments. A job on GitHub that does not say is taken to be public. */
function isPublicJob({ GITHUB_ACTIONS, GITHUB_EVENT_PATH = "" }: Host["env"]): boolean {
  if (GITHUB_ACTIONS !== "true") return false;
  try {
    const event = JSON.parse(fs.readFileSync(GITHUB_EVENT_PATH, "utf8")) as {
      repository?: { private?: boolean };
    };
    return event.repository?.private !== true;
  } catch {
    return true;
  }
}
