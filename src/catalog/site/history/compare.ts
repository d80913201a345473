import { gatherFacts } from "../../../check/gather.ts";
import { noFacts } from "../../../check/examine.ts";
import type { Run } from "../../../check/start.ts";
import { isEdited, subjectsOf } from "../../../check/subjects.ts";
import { verdictOf } from "../../../check/verdict.ts";
import { stringifyJson } from "../../../model/json.ts";
import type { Release } from "../../../model/release.ts";
import type { Change } from "../../../model/report.ts";
import type { Comparison, SiteChange } from "../model.ts";
import type { Snapshot } from "./locate.ts";

interface Step {
  before: Snapshot;
  after: Snapshot;
  previous: Release;
  release: Release;
}

/** What `diff` says of two releases. It starts from APIs that are already found, so it starts no git. */
export async function compare(shared: Run, { before, after, previous, release }: Step): Promise<Comparison> {
  const run: Run = {
    ...shared,
    request: { ...shared.request, command: "diff", judgedBy: "new" },
    // Judged as on its own day, a release reads the same for ever.
    host: { ...shared.host, today: release.date ?? shared.host.today, progress: () => undefined },
    // With no repository, a transitive mode cannot hold a release against later ones.
    git: undefined,
    head: after,
    notices: new Set(),
  };
  const pair = { before: before.api, after: after.api };
  const [subject] = await subjectsOf([pair], { base: before, judge: after.config }, [after.api]);
  if (!subject) throw new Error("A pair of APIs made no subject.");
  const facts = (await gatherFacts(run, [subject], false)).get(subject) ?? noFacts();
  const judging = { lifecycle: release.lifecycle, source: "tag" as const, releases: [previous] };
  const { error, changes, skipped } = await verdictOf(run, subject, { judging }, facts);
  const gaps = [...new Set(skipped.map(({ reason }) => reason))];
  if (error) return { kind: "not-compared", reason: error.message };
  if (gaps.length > 0 && changes.length === 0) return { kind: "not-compared", reason: gaps.join(" ") };
  return {
    kind: "compared",
    since: previous.version,
    isEdited: isEdited(subject),
    changes: changes.map(siteChange),
    gaps,
  };
}

function siteChange({ impact, message, operations, accepted, exempt, example }: Change): SiteChange {
  return {
    impact,
    message,
    operations,
    excuse: accepted?.reason ?? exempt,
    example: example && {
      direction: example.direction,
      rejectedBy: example.rejectedBy,
      json: stringifyJson(example.value ?? null, 2),
    },
  };
}
