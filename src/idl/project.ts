import type { TargetOptions } from "./target.ts";

/** One source and what is generated from it, as a configuration file states it. Paths are the tree's. */
export interface Project {
  source: string;
  /** Targets' names, or `all`. */
  to?: readonly string[];
  output?: string;
  /** YAML annotation files, the last of which wins. */
  annotations?: readonly string[];
  /** By the target's name. */
  options?: Readonly<Record<string, TargetOptions | undefined>>;
}
