import { plainTagFormat } from "../model/release.ts";
import type { Config } from "../workspace/config/config.ts";
import { entryOf, type KnownApi } from "./api.ts";
import { everyApi } from "./inventory.ts";
import type { Run, Side } from "./start.ts";

/** `release.tag_format`, where it says anything. */
export function apxTagFormat({ apx }: { apx: Pick<Config["apx"], "values"> }): string | undefined {
  const format = apx.values.release?.tag_format;
  // APX writes this value into every file, and ignores it.
  return format === "{subdir}/v{version}" ? undefined : format;
}

/** How an API's tags are named, beside the two standard shapes. */
export async function tagFormatOf(run: Run, api: KnownApi, side: Side): Promise<string | undefined> {
  const index = await run.releases();
  const format = entryOf(api, side.config)["tag-format"] ?? apxTagFormat(side.config);
  if (format !== undefined || index.ids().length > 0) return format;
  const isTagged = index.tags.some(({ name }) => /^v\d/.test(name));
  return isTagged && (await everyApi(run, side)).length === 1 ? plainTagFormat : undefined;
}
