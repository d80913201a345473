import type { FormatContext } from "../../formats/format.ts";
import type { Warn } from "../../idl/target.ts";
import type { SourceRequest } from "../source.ts";

/** What a format needs to load one schema outside a check. */
export function contextOf({ tree, host, allowHosts = [] }: SourceRequest): FormatContext {
  const options = { allowHosts, judgedBy: "new" as const, goImportPath: () => undefined };
  return { host, options, apis: [], head: tree, notice: () => undefined };
}

/** For what only a source's own language could keep. It is a loss only on a way back to that language. */
export function roundTripWarn({ warn, targets }: SourceRequest, language: string): Warn {
  return targets.includes(language) || targets.includes("typemux") ? warn : () => undefined;
}
