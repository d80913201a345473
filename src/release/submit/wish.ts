import type { Api } from "../../check/api.ts";
import { standingOf } from "../../check/standing.ts";
import { isBefore } from "../../model/lifecycle.ts";
import type { Wish } from "../intent.ts";
import { isReleaseOf } from "../tag.ts";
import { parseVersion } from "../version.ts";
import type { Ends } from "./files.ts";

/** The flags, else what the app says: a tag of the API on the commit, and a lifecycle that is further along. */
export async function wishOf({ app, there }: Ends, api: Api): Promise<Wish> {
  const { run, request } = app;
  const own = await standingOf(run, api, run.head);
  const newest = own.releases.at(-1);
  // A plain tag is the app's own version.
  const isTagged = newest?.tag.includes("/") && (await isReleaseOf(app.run, newest.tag, app.commit));
  const version = request.version ?? (isTagged ? newest?.version : undefined);

  const theirs = await standingOf(there.run, { ...api, sources: [] }, there.run.head);
  const isDeclared = own.source === "settings" || own.source === "apx.yaml";
  const isNews = theirs.source === "assumed" || isBefore(theirs.lifecycle, own.lifecycle);
  return {
    version: version && `v${parseVersion(version).version}`,
    lifecycle: request.lifecycle ?? (isDeclared && isNews ? own.lifecycle : undefined),
  };
}
