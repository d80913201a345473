import type { Example } from "../../../model/change.ts";
import { stringifyJson } from "../../../model/json.ts";
import { type AvroType, below, type Contract, type Message, shortName } from "../model.ts";
import { type Edit, type OldAndNew, presenceEdit, type Site } from "./edits.ts";
import { createProver } from "./example.ts";
import { pairMessages, pairTops, topName } from "./pairs.ts";
import { Resolution } from "./resolution.ts";

export type Way = "backward" | "forward";
const ways: readonly Way[] = ["backward", "forward"];

export interface Failure {
  way: Way;
  /** What goes wrong, as a clause. Absent where the edit says it all. */
  effect?: string;
  example?(): Example | undefined;
}

/** One edit, with every way in which it fails. Which of them count is for the mode to say. */
export interface Difference {
  edit: Edit;
  failures: Failure[];
  /** The protocol's messages that it reaches. */
  operations: Set<string>;
}

/** Who reads what. Backward is what the old world writes or asks; forward, what the new one does. */
const flows = {
  data: {
    backward: { reads: "new", who: "new readers", what: "old data" },
    forward: { reads: "old", who: "old readers", what: "new data" },
  },
  request: {
    backward: { reads: "new", who: "a new server", what: "an old client's request" },
    forward: { reads: "old", who: "an old server", what: "a new client's request" },
  },
  response: {
    backward: { reads: "old", who: "an old client", what: "a new server's response" },
    forward: { reads: "new", who: "a new client", what: "an old server's response" },
  },
} as const;

type Resolutions = Record<"old" | "new", Resolution>;

export function compareContracts(before: Contract, after: Contract): Difference[] {
  const comparison = new Comparison();
  const tops = pairTops(before, after);
  const shared = createResolutions();
  for (const [old, current] of tops.kept) {
    const place = topName(current);
    const site = { place, label: shortName(place), at: current.at, oldAt: old.at };
    comparison.resolve("data", [old.type, current.type], site, shared);
  }
  for (const top of tops.removed) {
    const site = { place: topName(top), at: after.at, oldAt: top.at };
    const edit = presenceEdit("old", "schema", `The type \`${site.place}\``, site);
    comparison.add(
      edit,
      ways.map((way) => ({ way })),
    );
  }
  for (const top of tops.added) {
    const site = { place: topName(top), at: top.at, oldAt: before.at };
    comparison.add(presenceEdit("new", "schema", `The type \`${site.place}\``, site), []);
  }

  const messages = pairMessages(before, after);
  for (const pair of messages.kept) comparison.messages(pair);
  for (const { name, at } of messages.removed) {
    const edit = presenceEdit("old", "message", `The message \`${name}\``, {
      place: name,
      at: after.at,
      oldAt: at,
    });
    comparison.add(edit, [{ way: "backward", effect: "old clients still send it" }], name);
  }
  for (const { name, at } of messages.added) {
    const edit = presenceEdit("new", "message", `The message \`${name}\``, {
      place: name,
      at,
      oldAt: before.at,
    });
    comparison.add(edit, [], name);
  }
  return [...comparison.differences.values()];
}

function createResolutions(): Resolutions {
  return { old: new Resolution("old"), new: new Resolution("new") };
}

class Comparison {
  readonly differences = new Map<string, Difference>();

  add(edit: Edit, failures: Failure[], operation?: string): void {
    const { rule, place, before, after, at, removedAt } = edit;
    const key = stringifyJson([rule, place, before, after, (removedAt ?? at).document.file]);
    const difference = this.differences.get(key) ?? { edit, failures: [], operations: new Set() };
    difference.failures.push(...failures);
    if (operation !== undefined) difference.operations.add(operation);
    this.differences.set(key, difference);
  }

  resolve(
    flow: keyof typeof flows,
    [old, current]: OldAndNew<AvroType>,
    site: Site,
    resolutions: Resolutions,
    operation?: string,
  ): void {
    for (const way of ways) {
      const { reads, who, what } = flows[flow][way];
      const [reader, writer] = reads === "new" ? [current, old] : [old, current];
      const prove = createProver(reader, writer, { direction: flow, rejectedBy: reads });
      for (const { edit, failure, witness } of resolutions[reads].observe(reader, writer, site)) {
        const effect = `${who} ${failure === "misread" ? "may misread" : "cannot read"} ${what}`;
        const example = witness && (() => prove(witness));
        this.add(edit, failure ? [{ way, effect, example }] : [], operation);
      }
    }
  }

  messages([old, current]: OldAndNew<Message>): void {
    const { name, at } = current;
    for (const part of ["request", "response", "errors"] as const) {
      const place = `${name}.${part}`;
      const site = { place, label: place, at: below(at, part), oldAt: below(old.at, part) };
      const flow = part === "request" ? part : "response";
      this.resolve(flow, [old[part], current[part]], site, createResolutions(), name);
    }
    if (old.oneWay === current.oneWay) return;
    const text = `The message \`${name}\` ${current.oneWay ? "becomes" : "is no longer"} one-way`;
    const edit = { place: name, text, before: old.oneWay, after: current.oneWay, at: below(at, "one-way") };
    const failures = ways.map((way) => ({
      way,
      effect: "the two ends disagree on whether a response follows",
    }));
    this.add({ ...edit, rule: "avro-one-way-changed", allowed: "dangerous" }, failures, name);
  }
}
