import type { AvroMode } from "../../../model/avro-mode.ts";
import type { ChangeFact, Example } from "../../../model/change.ts";
import { positionOf } from "../model.ts";
import type { Difference, Failure, Way } from "./compare.ts";

export interface Judgement {
  mode: AvroMode;
  /** The setting that chose the mode. */
  setting: string;
  isDefaultSetting?: true;
  /** The release that stood for the old schema, where the baseline did not. */
  release?: string;
}

export function judge(
  { edit, failures, operations }: Difference,
  { mode, setting, isDefaultSetting, release }: Judgement,
): ChangeFact {
  const { rule, place, before, after, text, at, addition } = edit;
  // A release's files are not the baseline's, so nothing can be shown in them.
  const removedAt = release === undefined ? edit.removedAt : undefined;
  const fact = {
    rule,
    place,
    before,
    after,
    ...positionOf(removedAt ?? at),
    side: removedAt ? ("old" as const) : ("new" as const),
    operations: [...operations],
  };
  const counted = failures.filter(({ way }) => guards(mode, way));
  if (counted.length > 0) {
    const since = release === undefined ? "" : ` since ${release}`;
    const message = `${text}${since}${consequences(counted)}`;
    return { ...fact, impact: "breaking", message, example: exampleOf(counted), setting, isDefaultSetting };
  }
  const isUnguarded = mode === "NONE" && failures.some(({ way }) => way === "backward");
  const impact = isUnguarded ? "dangerous" : edit.allowed;
  const message = failures.length === 0 ? text : `${text}${consequences(failures)}, which ${mode} allows`;
  return { ...fact, impact, addition: impact === "safe" && addition, message };
}

function guards(mode: AvroMode, way: Way): boolean {
  return mode.startsWith("FULL") || mode.startsWith(way.toUpperCase());
}

function consequences(failures: readonly Failure[]): string {
  const clauses = (["backward", "forward"] as const).flatMap((way) => {
    const effect = failures.find((failure) => failure.way === way)?.effect;
    return effect === undefined ? [] : [{ way, effect }];
  });
  const [first, second] = clauses;
  if (!first) return "";
  if (first.effect === second?.effect) return `: ${first.effect}`;
  return `: ${clauses.map(({ way, effect }) => `${effect} (${way})`).join(", and ")}`;
}

function exampleOf(failures: readonly Failure[]): Example | undefined {
  for (const failure of failures) {
    const example = failure.example?.();
    if (example) return example;
  }
  return undefined;
}
