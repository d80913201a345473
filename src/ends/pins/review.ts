import type { PinChange, PinReview } from "../../check/ends.ts";
import type { AgedFinding } from "../../check/examine.ts";
import { judgeFinding } from "../../check/judge-fact.ts";
import type { Run, Side } from "../../check/start.ts";
import type { Target } from "../../check/targets.ts";
import { Draft } from "../../consumer/draft/draft.ts";
import { lostFiles } from "../../consumer/pins/lost.ts";
import type { FoundUse } from "../../consumer/pins/pin.ts";
import { pinRules } from "../../model/ends.ts";
import { StewardError } from "../../model/errors.ts";
import type { Finding } from "../../model/report.ts";
import { isWithin } from "../../workspace/paths.ts";
import { remoteRepository } from "../../workspace/remote.ts";
import type { EndsOptions } from "../ends.ts";
import { askUpstream, type Version } from "./ask.ts";
import { changedPins } from "./changed.ts";
import { nearnessIn, readLocalPins } from "./read.ts";
import { factOf, rowsOf, skippedRow } from "./rows.ts";

export async function hasPins(run: Run, side: Side, target: Target, options: EndsOptions): Promise<boolean> {
  const found = await read(side, await ownersOf(run, options));
  if (found instanceof StewardError) return selects(target, { id: "", file: found.position?.file ?? "" });
  // A file that is made for pins and has none yet makes a consumer too.
  const files = found.draft.own.filter((file) => /(^|\/)apx\.lock$/.test(file));
  const empty = [...files, ...found.pinFiles.apiYamls.map(({ yaml }) => yaml.file)];
  return [...usesOf(found), ...empty.map((file) => ({ id: "", file }))].some((use) => selects(target, use));
}

/** What is promised to each pin that the change adds or moves. */
export async function reviewPins(
  run: Run,
  { base: baseSide, targets, touched }: PinChange & { touched: readonly string[] },
  options: EndsOptions,
): Promise<PinReview> {
  const owners = await ownersOf(run, options);
  const isAsked = (use: Pick<FoundUse, "id" | "file">): boolean => targets.some((each) => selects(each, use));
  const subject = {
    judge: (run.request.judgedBy === "new" ? undefined : baseSide?.config) ?? run.head.config,
  };
  const judge = (id: string, fact: AgedFinding): Finding[] => judgeFinding({ run, subject, id }, fact);
  const [head, old] = await Promise.all([read(run.head, owners), baseSide && read(baseSide, owners)]);

  if (head instanceof StewardError) {
    const { file = "", line = 1 } = head.position ?? {};
    if (touched.includes(file) && isAsked({ id: "", file })) {
      const fact = { rule: pinRules.unreadable, message: head.reason, place: "", file, line };
      return { pins: [], findings: judge(file, { ...fact, check: "policy", severity: "error", age: "new" }) };
    }
    const unread = touched.map((each) => ({ id: each, file: each, line: 1 })).filter(isAsked);
    return { pins: unread.map((use) => skippedRow({ use }, head.message)), findings: [] };
  }

  for (const { file, error } of await lostFiles(head.draft))
    if (touched.includes(file) && isAsked({ id: "", file })) run.notices.add(error.message);

  const base = old instanceof StewardError ? undefined : old;
  const isRepair = old instanceof StewardError;
  const changed = changedPins(base ? usesOf(base) : [], usesOf(head)).filter(
    ({ use }) => isAsked(use) && (!isRepair || touched.includes(use.file)),
  );
  if (changed.length === 0) return { pins: [], findings: [] };
  if (isRepair) run.notices.add(`The baseline's pins cannot be read, so no pin blocks. ${old.message}`);

  const uses = changed.map(({ use }) => use);
  const named = await options.catalog?.();
  const question = { uses, head, base, named, owner: owners.at(-1), distrustsHead: options.distrustsHead };
  const answers = await askUpstream(run, question, await options.network("catalogs"));
  const findings: Finding[] = [];
  const pins = changed.flatMap((pin) => rowsOf(pin, answers.get(pin.use)));
  for (const pin of pins) {
    const fact = factOf(pin);
    const judged = fact ? judge(pin.id, { ...fact, age: isRepair ? "unknown" : "new" }) : [];
    if (judged.some(({ blocked }) => blocked)) pin.status = "failed";
    findings.push(...judged);
  }
  return { pins, findings };
}

function usesOf({ stated, suspects }: Version): FoundUse[] {
  return [...stated, ...suspects];
}

function selects({ named, text }: Target, { id, file }: Pick<FoundUse, "id" | "file">): boolean {
  return named ? isWithin(file, named.path) : id === text;
}

async function ownersOf({ head, git }: Run, { home }: EndsOptions): Promise<string[]> {
  return [head.config.apx.values.org, (home ?? (await remoteRepository(git)))?.org].flatMap(
    (org) => org || [],
  );
}

async function read(side: Side, owners: readonly string[]): Promise<Version | StewardError> {
  const isNear = nearnessIn(side, owners);
  try {
    return { ...side, ...(await readLocalPins(await Draft.open(side.tree), side.config.apx.file, isNear)) };
  } catch (error) {
    if (error instanceof StewardError) return error;
    throw error;
  }
}
