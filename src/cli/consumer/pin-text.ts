import type { PinUse } from "../../consumer/pins/pin.ts";
import type { PinStatus } from "../../consumer/survey.ts";
import { labelOf, type Listing } from "../../consumer/upstream/listing.ts";
import { cycles, isEnding, type Lifecycle } from "../../model/lifecycle.ts";
import { countdown } from "../lookup/text.ts";

interface Target {
  id: string;
  version?: string;
  lifecycle: Lifecycle;
}

/** A pin as `--json` gives it. */
interface PinRow {
  id: string;
  version: string | null;
  /** Null where nothing lists it. */
  lifecycle: Lifecycle | null;
  /** For a URN: the lifecycle in the API Repository's words. */
  cycle?: string;
  sunset: string | null;
  daysLeft: number | null;
  /** The successor of an ending API, or else a later version of its line. */
  target: Target | null;
  update: Target | null;
  via: string[];
  problem?: string;
  overridden: boolean;
  operationIds?: string[];
  uses: PinUse[];
}

export function pinRow({ pin, listing, daysLeft, update, successor, via, problem }: PinStatus): PinRow {
  const targetOf = (to: Listing | undefined): Target | null =>
    to && !pin.isOverridden ? { id: to.id, version: to.version, lifecycle: to.lifecycle } : null;
  return {
    id: pin.id,
    version: pin.version ?? null,
    lifecycle: listing?.lifecycle ?? null,
    cycle: listing && pin.id.includes(":") ? cycles[listing.lifecycle] : undefined,
    sunset: listing?.sunset ?? null,
    daysLeft: daysLeft ?? null,
    target: targetOf(successor ?? update),
    update: targetOf(update),
    via,
    problem,
    overridden: pin.isOverridden,
    operationIds: pin.operationIds,
    uses: pin.uses,
  };
}

const noPins = "No API is pinned here. `api-steward add` pins one.";

function lifecycleOf({ lifecycle, cycle }: PinRow): string {
  return `${lifecycle ?? "unknown"}${cycle ? ` (${cycle})` : ""}`;
}

export function treeLines(title: string, rows: readonly PinRow[], withUses = false): string[] {
  if (rows.length === 0) return [noPins];
  const branches = rows.flatMap((row, index) => {
    const { id, version, sunset, daysLeft, uses, operationIds = [] } = row;
    const isLast = index === rows.length - 1;
    const differ = new Set(uses.flatMap((use) => use.override ?? use.version ?? [])).size > 1;
    const places = (withUses || differ ? uses : []).map((use) =>
      `${use.file}:${use.line} ${use.override ?? use.version ?? ""}`.trim(),
    );
    const leaves = [...operationIds, ...places];
    const facts = [
      lifecycleOf(row),
      sunset && `${(daysLeft ?? 0) < 0 ? "ended" : "ends"} ${sunset} (${countdown(daysLeft ?? 0)})`,
      row.overridden && `taken from ${uses[0]?.override}`,
    ];
    return [
      `${isLast ? "└" : "├"}─${leaves.length > 0 ? "┬" : "─"} ${labelOf(id, version ?? undefined)}  ${facts.filter(Boolean).join(", ")}`,
      ...leaves.map((leaf, at) => `${isLast ? " " : "│"} ${at === leaves.length - 1 ? "└" : "├"}── ${leaf}`),
    ];
  });
  return [title, ...branches];
}

export function outdatedLines(rows: readonly PinRow[]): string[] {
  if (rows.length === 0) return [noPins];
  const cells = [
    ["API", "Pinned", "Lifecycle", "Days left", "Target"],
    ...rows.map((row) => [
      row.id,
      row.overridden ? "override" : (row.version ?? "latest"),
      lifecycleOf(row),
      String(row.daysLeft ?? "-"),
      targetText(row),
    ]),
  ];
  const widthOf = (column: number): number => Math.max(...cells.map((line) => line[column]?.length ?? 0));
  const widths = cells[0]?.map((_, column) => widthOf(column)) ?? [];
  return cells.map((line) =>
    line
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}

function targetText({ id, lifecycle, target, update, problem, overridden }: PinRow): string {
  if (problem) return "unknown";
  if (
    isEnding(lifecycle) &&
    !overridden &&
    (!target || (target.id === id && target.version === update?.version))
  )
    return "no successor";
  return !target ? "-" : target.id === id ? (target.version ?? "-") : labelOf(target.id, target.version);
}
