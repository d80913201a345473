/** A generator, as its own ecosystem's registry has it. */
export interface Tool {
  /** As in `apx.lock` and `language_targets`. */
  name: string;
  registry: "go" | "npm" | "pypi" | "maven";
  /** A Go package, an npm or PyPI name, or `group:artifact`. */
  package: string;
  /** The one that runs where none is pinned. */
  version: string;
  /** What is started: an npm package's file, or a Python module. */
  entry?: string;
  /** It is another file on each platform, and so has another checksum. */
  isNative?: boolean;
}

/** A tool that is ready to run. */
export interface Installed {
  name: string;
  version: string;
  folder: string;
  /** A program and its first arguments. */
  command: string[];
  checksum: string;
  /** Where the checksum holds only there. */
  platform?: string;
  /** Its file, where it is one. APX locks the hash of that. */
  program?: string;
}

export function isSameVersion(first: string, second: string): boolean {
  return first.replace(/^v/, "") === second.replace(/^v/, "");
}
