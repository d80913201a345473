import { formats } from "../formats/registry.ts";
import type { Api } from "./api.ts";
import { selectedApis } from "./discovery.ts";
import type { Run, Side } from "./start.ts";
import { folderTarget } from "./targets.ts";

const inventories = new WeakMap<Side, Promise<Api[]>>();

/** Whatever the targets and `--format` are. */
export function everyApi(run: Run, side: Side): Promise<Api[]> {
  const apis =
    inventories.get(side) ??
    selectedApis({ ...run, formats, request: { ...run.request, format: undefined } }, side, [
      folderTarget(""),
    ]);
  inventories.set(side, apis);
  return apis;
}
