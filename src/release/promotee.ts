import type { Member } from "../catalog/generate/members.ts";
import type { Api } from "../check/api.ts";
import { everyApi } from "../check/inventory.ts";
import { type Standing, standingFrom, standingOf } from "../check/standing.ts";
import type { Subject } from "../check/subjects.ts";
import { chosenApis, type ReleaseRun, requireHistory } from "./start.ts";

/** A line that is to be promoted. That takes only its tags, so the head need not hold its schema. */
export interface Promotee {
  subject: Subject;
  standing: Standing;
  /** The API whose releases those tags are. */
  tagged: Api;
  /** Where only the catalog knows how its tags are named. */
  tagFormat?: string;
}

export async function promoteesOf(release: ReleaseRun): Promise<Promotee[]> {
  const { run, request, listed } = release;
  const [target = "", ...others] = request.targets ?? [];
  const member = others.length === 0 ? listed.get(target) : undefined;
  const promotee = member && (await listedPromotee(release, member));
  const subjects = promotee ? [promotee.subject] : await chosenApis(release);
  await requireHistory(release, subjects);
  if (promotee) return [promotee];
  return Promise.all(
    subjects.map(async (subject) => ({
      subject,
      standing: await standingOf(run, subject.api, run.head),
      tagged: subject.api,
    })),
  );
}

async function listedPromotee({ run }: ReleaseRun, member: Member): Promise<Promotee | undefined> {
  const { id, line, sources, releases, tagFormat, path = id } = member;
  const format = run.formats.find(({ name }) => id.startsWith(`${name}/`));
  if (!format) return undefined;
  const { config } = run.head;
  const api = { format, id, line, path, sources };
  return {
    subject: { api, after: api, judge: config, sources: [], ownEdits: [] },
    standing: standingFrom(releases, api, config, await run.releases()),
    tagged: (await everyApi(run, run.head)).find((other) => other.path === path) ?? api,
    tagFormat,
  };
}
