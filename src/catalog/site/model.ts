import type { Example, Impact } from "../../model/change.ts";
import type { Coordinates } from "../../model/coordinates.ts";
import type { Lifecycle } from "../../model/lifecycle.ts";
import type { Release } from "../../model/release.ts";
import type { CatalogEntry } from "../catalog.ts";

/** All that the pages show. Nothing in it is escaped. */
export interface Site {
  /** Such as `acme/apis`. */
  name: string;
  /** Where it is published, with a closing slash. Only text that is copied elsewhere needs it. */
  url?: string;
  /** The languages for which packages are published. Where `apx.yaml` enables none, all are shown. */
  languages: readonly string[];
  apis: ReadonlyMap<string, SiteApi>;
}

export interface SiteApi {
  entry: CatalogEntry;
  /** Its folder among the pages, which is safe as a path whatever the id is. */
  slug: string;
  /** On the day of the build. */
  lifecycle: Lifecycle;
  /** As YYYY-MM-DD. */
  deprecatedOn?: string;
  /** The web address of the repository that holds its schemas. */
  repositoryUrl?: string;
  /** Absent where the id or the organisation cannot name a package. */
  coordinates?: Coordinates;
  /** Its schemas are in another repository. */
  isOutside: boolean;
  /** Oldest first. */
  releases: SiteRelease[];
  /** That of its current version, or of the work tree where it has no release tag. */
  contract?: Contract;
}

export interface SiteRelease extends Release {
  contract?: Contract;
  comparison: Comparison;
}

export type Comparison =
  | { kind: "first" }
  /** It is older than the history that was asked for, or its schemas are in another repository. */
  | { kind: "left-out" }
  | { kind: "not-compared"; reason: string }
  | {
      kind: "compared";
      /** The version that it was compared with. */
      since: string;
      isEdited: boolean;
      changes: SiteChange[];
      /** What the comparison had to leave out. */
      gaps: string[];
    };

export interface SiteChange {
  impact: Impact;
  /** Names from the schema stand in backticks. */
  message: string;
  operations: string[];
  /** Why a break was let through. */
  excuse?: string;
  example?: Omit<Example, "value"> & { json: string };
}

export interface Contract {
  /** The folder of the site that stands for the repository's root. */
  folder: string;
  /** Its own files first, then those that they reach. */
  files: ContractFile[];
  /** Files of data, which carry their schema and are never published. */
  withheld: string[];
}

export interface ContractFile {
  /** In the repository. */
  path: string;
  /** In the contract's folder: the same, unless a browser could run a file of that name. */
  publishedAs: string;
  isOwn: boolean;
  size: number;
  /** As much of it as the page has room for. Absent too where its code page cannot be told. */
  shown?: { text: string; isWhole: boolean };
}

/** Files to write, by their paths in the site. */
export type SiteFiles = Map<string, string | Buffer>;
