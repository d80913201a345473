import type { ListedApi } from "../../catalog/find.ts";
import type { Lifecycle } from "../../model/lifecycle.ts";
import type { Package } from "../ecosystems/ecosystem.ts";

/** Where a version's schemas are: at a release tag, or at addresses or paths of which the first is the root. */
export type ContractSource = { kind: "git"; api: ListedApi } | { kind: "files"; files: string[] };

/** One version of an API, as a catalog or an API Repository offers it. */
export interface Listing {
  /** As a pin names it: an API id, or a URN with its version. */
  id: string;
  /** What all lines and versions of the API share. */
  family: string;
  /** Such as `v1` or `v1beta1`. */
  line: string;
  format: string;
  /** With its `v`. Absent where nothing has been released. */
  version?: string;
  /** On the day of the run: a passed date has made it sunset. */
  lifecycle: Lifecycle;
  /** As YYYY-MM-DD. */
  sunset?: string;
  /** The `id` of the one that is named to follow it. */
  successor?: string;
  /** The producer's own words on its end. */
  note?: string;
  packages: Package[];
  contract?: ContractSource;
}

/** `id@version`, or a URN, which holds its version. */
export function labelOf(id: string, version: string | undefined): string {
  return version === undefined || id.includes(":") ? id : `${id}@${version}`;
}
