import type { Draft, TextFile } from "../draft/draft.ts";
import type { FileSplice, Splice } from "../draft/splice.ts";

/** Whose names a package has. Gradle's are Maven's. */
export type PackageKind = "go" | "npm" | "maven" | "python" | "proto";

/** One version of an API, as one ecosystem knows it. */
export interface Package {
  kind: PackageKind;
  /** As a manifest names it. Maven's is `group:artifact`, and protobuf's is the folder that imports name. */
  name: string;
  /** With its `v`, wherever it is a semantic version. */
  version: string;
  /** As code names it, where that is known. */
  import?: string;
  /** `import` is the package that the contract declares, and no guess. */
  isDeclared?: boolean;
  /** The API's id. */
  id?: string;
  language?: string;
  framework?: string;
}

export interface Move {
  from: Package;
  to: Package;
}

/** A manifest's use of a package. */
export interface Dependency {
  file: string;
  line: number;
  /** As `Package.name`. */
  name: string;
  /** The lowest version that it allows, where it names one. */
  version?: string;
  /** What it is deliberately taken from instead. Such a dependency, and its project's code, are left alone. */
  override?: string;
  /** It only sets the version for others, as under `dependencyManagement`. */
  isManagedOnly?: boolean;
  /** The edits that make it the other package or version. The code has been edited by then. */
  moveTo(move: Move): FileSplice[] | Promise<FileSplice[]>;
}

/** How a language's code names a package. */
export interface Imports {
  files: RegExp;
  /** Text that every file with something to rewrite holds. By default, the package's `import`. */
  clue?(from: Package): string;
  rewrite(text: string, move: Move, warn: (message: string) => void): Splice[];
}

/** A lock file that the plan leaves out of date. */
export interface Refresh {
  lockFile: string;
  /** Where to run the command. */
  folder: string;
  /** A program and its arguments, with install scripts off where it has them. */
  command: string[];
  /** Whether the command may still run code of the repository or of a dependency. */
  runsCode: boolean;
}

export interface Ecosystem {
  name: string;
  kind: PackageKind;
  /** The files that may name a dependency. */
  manifests?: RegExp;
  /** Throws a StewardError where the file cannot be read. */
  dependencies?(manifest: TextFile, draft: Draft): Dependency[] | Promise<Dependency[]>;
  imports: Imports;
  /** What else follows a move, such as a workspace's overlay. */
  follow?(
    move: Move,
    draft: Draft,
    isFree: (file: string) => boolean,
    warn: (message: string) => void,
  ): Promise<void>;
  /** Adds a dependency that the manifest does not have. */
  add?(manifest: TextFile, added: Package): Splice[];
  /** The lock files that an edit of this manifest outdates. */
  refresh?(manifest: string, draft: Draft): Refresh[] | Promise<Refresh[]>;
}
