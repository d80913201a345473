import type { Schema } from "../idl/model.ts";
import type { GeneratedFile, Warn } from "../idl/target.ts";
import type { Project } from "../idl/project.ts";
import type { Host } from "../workspace/host.ts";
import type { Tree } from "../workspace/tree.ts";

export interface SourceRequest {
  tree: Tree;
  host: Host;
  /** A file or folder in the tree. */
  path: string;
  /** Says what the model cannot hold. */
  warn: Warn;
  /** The names of the targets that are asked for. */
  targets: readonly string[];
  /** Where the files go. Unless the user has stated that, a language's own emitters keep their own places. */
  output: { folder: string; isStated: boolean };
  /** Only the emitters whose output is committed are to run. */
  isCommittedOnly?: boolean;
  /** The hosts from which remote references may be fetched. */
  allowHosts?: readonly string[];
  /** Where `tree` is a commit: the folder on disk whose installed packages serve it. */
  workTree?: { root: string; tree: Tree };
}

/** What a language's own emitters write. Paths are the tree's. */
export interface Emission {
  files: GeneratedFile[];
  /** What they once wrote, and write no more. */
  stale?: readonly string[];
  /** The wanted targets that the files stand for. */
  targets: readonly string[];
}

/** A language that `convert` reads. Importing one must cost next to nothing: its methods import its libraries. */
export interface Source {
  /** As in `--from`. */
  name: string;
  /** Whether a file or folder is in this language. */
  claims(tree: Tree, path: string): boolean | Promise<boolean>;
  /** The names of its configuration file, which can stand for the source on the command line. */
  projectFiles?: readonly string[];
  /** What such a file asks for. Throws a ConfigError. */
  readProject?(tree: Tree, file: string): Promise<Project>;
  /** Throws a SchemaError. Called only where a target is left for our generators. */
  read(request: SourceRequest): Promise<Schema>;
  /**
   * For a language with emitters of its own: their files, and which of the wanted targets they stand for.
   * `wanted` is undefined where nobody named a target, and our generators then write nothing.
   */
  emit?(request: SourceRequest, wanted: readonly string[] | undefined): Promise<Emission>;
  /** The tree's files that its configured emitters wrote, found without running them. */
  emitted?(tree: Tree, path: string): Promise<string[]>;
}
