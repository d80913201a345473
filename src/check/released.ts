import type { ApiSource } from "../formats/format.ts";
import { subjectAtTag } from "./latest-release.ts";
import { standingOf } from "./standing.ts";
import type { Run } from "./start.ts";
import type { Subject } from "./subjects.ts";

/** A head's schema as each release of its line had it, oldest first. */
export async function releasedSources(
  run: Run,
  subjects: readonly Subject[],
  source: ApiSource,
): Promise<{ version: string; source: ApiSource }[]> {
  const subject = subjects.find(({ after }) => after?.sources.includes(source));
  if (!subject || !run.git) return [];
  // The baseline says which tags are the API's, so that a change cannot disown its releases.
  const [api, side] =
    subject.before && subject.base && run.request.judgedBy !== "new"
      ? [subject.before, subject.base]
      : [subject.api, run.head];
  const released = [];
  for (const { tag, version } of (await standingOf(run, api, side)).releases) {
    // What differs between an old release's settings and today's is no news.
    const then = await subjectAtTag({ ...run, notices: new Set() }, run.git, subject.api, tag);
    const old = then?.sources.find(({ after }) => after?.path === source.path)?.before;
    if (old) released.push({ version, source: old });
  }
  return released;
}
