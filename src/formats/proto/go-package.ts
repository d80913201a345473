import { folderOf, isWithin, treePath } from "../../workspace/paths.ts";
import type { ApiSource, FormatOptions } from "../format.ts";
import type { ImageFile } from "./buf/image.ts";
import { relativeTo } from "./sources/buf-yaml.ts";

/** The import path in a file's `go_package`, without the `;name` that may follow. "" where it has none. */
export function goImportPathOf(file: ImageFile): string {
  return (file.descriptor.options?.goPackage ?? "").replace(/;.*/, "");
}

/** The API's canonical Go import path, followed by the file's folder within the API. */
export function canonicalGoPath(options: FormatOptions, api: ApiSource, file: ImageFile): string | undefined {
  const base = options.goImportPath(api);
  const folder = folderOf(file.path ?? "");
  return base && isWithin(folder, api.path) ? treePath(base, relativeTo(api.path, folder)) : base;
}
