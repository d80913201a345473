import type { Api } from "../../check/api.ts";
import { everyApi } from "../../check/inventory.ts";
import type { OutsideAcceptance } from "../../check/request.ts";
import { standingOf } from "../../check/standing.ts";
import { isEnding } from "../../model/lifecycle.ts";
import { acceptLabel, type Report } from "../../model/report.ts";
import { code } from "../../report/markdown/escape.ts";
import { remoteAddress } from "../../workspace/remote.ts";
import { excusesFor } from "../excuses.ts";
import { type Decision, isNew, type NewRelease, type NoRelease } from "../plan.ts";
import { decideAll } from "../prepare.ts";
import { acceptEntriesOf } from "../replay.ts";
import { chosenApis, startRelease } from "../start.ts";
import { wishFileOf, wishText } from "../wish-file.ts";
import type { Canonical } from "./canonical.ts";
import { editsFor, type Ends } from "./files.ts";
import { wishOf } from "./wish.ts";

type Proposal =
  | { commit: string; files: string[]; version?: string; title: string; body: string }
  | { refusal: NoRelease; report?: Report };

/** GitHub takes 65,536 characters. */
const maxNotesLength = 60_000;

/** Makes the commit, and tries on it the release that merging it would start. */
export async function proposalFor(ends: Ends, canonical: Canonical, api: Api, id: string): Promise<Proposal> {
  const { app } = ends;
  const title = `Release ${id}`;
  const withdrawn = await whyWithdrawn(ends, api);
  if (withdrawn)
    return {
      refusal: { id, status: app.request.targets?.length ? "refused" : "skipped", reason: withdrawn },
    };
  const edits = await editsFor(ends, api, id);
  const wish = await wishOf(ends, api);
  let made = await canonical.commit(edits, title);
  if (made.files.length === 0 && wishText(wish) === "") return { ...made, title, body: "" };

  const rehearse = async (
    acceptances: OutsideAcceptance[],
  ): Promise<{ decisions: Decision[]; report?: Report }> => {
    const request = {
      cwd: canonical.folder,
      head: made.commit,
      targets: [id],
      force: app.request.force,
      acceptances,
    };
    const release = await startRelease({ ...request, ...wish }, app.run.host);
    const outcome = await decideAll(release, await chosenApis(release));
    for (const notice of release.run.notices) app.run.notices.add(notice);
    return outcome;
  };
  const entries = acceptEntriesOf(app.run.head.config, app.run.host.today);
  let { decisions, report } = await rehearse(entries);
  const excuses = report?.apis[0] ? await excusesFor(app, api, [], report.apis[0]) : [];
  if (excuses.length > 0) ({ decisions, report } = await rehearse([...entries, ...excuses]));
  const [decision] = decisions;
  if (!decision) throw new Error(`Nothing was decided on ${id}`);
  if (!isNew(decision) && decision.status !== "unchanged") return { refusal: decision, report };

  const release = isNew(decision) ? decision : undefined;
  if (release && wishText(wish) !== "")
    made = await canonical.commit(edits.set(wishFileOf(id), Buffer.from(wishText(wish))), title);
  const version = release?.version;
  return {
    ...made,
    version,
    title: version ? `${title} ${version}` : `Update ${id}`,
    body: bodyOf(id, await remoteAddress(app.git), release),
  };
}

/** An app keeps its schemas for as long as it likes, and each of its merges would propose them again. */
async function whyWithdrawn({ app, there: { run } }: Ends, api: Api): Promise<string | undefined> {
  if (app.request.force || (await everyApi(run, run.head)).some(({ id }) => id === api.id)) return undefined;
  const { lifecycle, releases } = await standingOf(run, { ...api, sources: [] }, run.head);
  if (releases.length === 0 || !isEnding(lifecycle)) return undefined;
  return `It is ${lifecycle}, and the canonical repository has deleted it. Delete it here too, or bring it back with --force.`;
}

function bodyOf(id: string, source: string | undefined, release: NewRelease | undefined): string {
  const notes = release?.notes ?? "";
  const paragraphs = [
    `This brings ${code(id)} from ${source ? code(source) : "its app's repository"}, where its schemas are edited. ` +
      (release ? `Once merged, it is released as ${code(release.tag)}.` : "It needs no release."),
    release?.accepted.length &&
      `⚠️ It has breaks that were accepted. Where the check here blocks on them, the label ${code(acceptLabel)} accepts them.`,
    notes.length > maxNotesLength
      ? `${notes.slice(0, notes.lastIndexOf("\n", maxNotesLength))}\n\n✂️ Shortened to fit.`
      : notes,
  ];
  return paragraphs.filter(Boolean).join("\n\n");
}
