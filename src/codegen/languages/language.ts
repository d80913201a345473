import type { Contract } from "../apis/api.ts";
import type { Files } from "../files.ts";
import type { Overlay } from "../overlays.ts";
import type { Project } from "../project.ts";
import type { ProtoSchemas } from "../proto/compile.ts";
import type { Plugin } from "../proto/plugins.ts";
import type { Installed, Tool } from "../tools/tool.ts";

/** The making of one API's package. */
export interface Job {
  api: Contract;
  project: Project;
  /** An empty folder, which is removed afterwards. */
  scratch: string;
  /** The APIs whose packages this one depends on. */
  needs: readonly Contract[];
  /** Those of the plugins that have run, with no `v`, by tool. A runtime library must match. */
  versions: Map<string, string>;
  /** In the version that is pinned. */
  tool(tool: Tool): Promise<Installed>;
  /** Runs a tool in `scratch`. */
  run(tool: Tool, args: readonly string[]): Promise<string>;
}

export interface Link {
  overlay: Overlay;
  /** Where it was installed. */
  place: string;
}

export interface Language {
  /** As in `gen`, `language_targets` and `internal/gen/`. */
  name: string;
  /** The protobuf plugins that we can fetch. */
  plugins: readonly Plugin[];
  /** What `language_targets.<name>.version` is the version of, where no `tool` is named. */
  mainTool: Tool;
  /** What `openapi` runs. */
  openapiTools: readonly Tool[];
  /** Each package holds a copy of what it imports, and so needs no other API's. */
  copiesImports?: true;
  /** The folders that building or linking an overlay leaves in it. */
  byProducts: readonly string[];
  /** Its overlay's, below `internal/gen/<name>`. */
  folderOf(api: Contract): string;
  /** The published package's name, and the command that gets it. */
  packageOf(api: Contract): { name: string; install: string };

  /** Each gives the whole package, its manifest included. A document is one JSON file in `scratch`. */
  proto(job: Job, schemas: ProtoSchemas): Promise<Files>;
  openapi(job: Job, document: string): Promise<Files>;
  asyncapi(job: Job, document: string): Promise<Files>;

  /** Overlays come after those that they need. Gives each as soon as it is installed. */
  link?(project: Project, overlays: readonly Overlay[]): AsyncIterable<Link>;
  /** Takes an overlay out of one of those places. */
  unlink?(project: Project, overlay: Overlay, place: string): Promise<void>;
}

/** A release has a folder of its own, as several of one API may be packed at once. */
export function folderById({ id, origin, version }: Contract): string {
  return origin === "release" ? `${id}@${version}` : id;
}
