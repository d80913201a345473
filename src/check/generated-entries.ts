import type { Project } from "../idl/project.ts";
import type { StewardError } from "../model/errors.ts";
import type { Config } from "../workspace/config/config.ts";
import { treePath } from "../workspace/paths.ts";

/** A source whose output may be committed. */
export interface Generated {
  /** The file that lists it. */
  listedIn: string;
  /** Where that file cannot be read, why. */
  project: (Project & { from?: string }) | StewardError;
  /** A tool's own configuration does not say whether its output is committed. Our settings do. */
  isInSettings: boolean;
}

export function entriesOf({ settings }: Config): (Project & { from?: string })[] {
  return (settings.values.generated ?? []).map((entry) => ({
    ...entry,
    source: treePath(entry.source),
    output: treePath(entry.output),
    annotations: entry.annotations?.map((file) => treePath(file)),
  }));
}

/** As it is typed in the repository's root. */
export function commandFor(
  { listedIn, isInSettings }: Generated,
  project: Project & { from?: string },
): string {
  const path = (file: string): string => (file === "" ? "." : file.startsWith("-") ? `./${file}` : file);
  const words = isInSettings
    ? [
        path(project.source),
        ...(project.from ? ["--from", project.from] : []),
        ...(project.to ? ["--to", project.to.join(",")] : []),
        ...["--output", path(project.output ?? "")],
        ...(project.annotations ?? []).flatMap((file) => ["--annotations", path(file)]),
      ]
    : [path(listedIn)];
  const quoted = words.map((word) =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`,
  );
  return `api-steward convert ${quoted.join(" ")}`;
}
