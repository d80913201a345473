import fs from "node:fs/promises";
import path from "node:path";
import { StewardError } from "../../../model/errors.ts";
import { directoryOf, type Overlay } from "../../overlays.ts";
import type { Project } from "../../project.ts";
import { requireProgram, runProgram } from "../../tools/programs.ts";
import type { Link } from "../language.ts";

/** `mvn install`. Each place is a version's folder in the local repository, as Maven reports it. */
export async function* link(project: Project, overlays: readonly Overlay[]): AsyncIterable<Link> {
  const { env } = project.host;
  const mvn = await requireProgram(env, "mvn");
  for (const overlay of overlays) {
    project.host.progress(`Installing ${overlay.package}`);
    const cwd = directoryOf(project, overlay);
    // The class of a message that is gone would stay in the jar.
    await fs.rm(path.join(cwd, "target"), { recursive: true, force: true });
    const goals = ["compiler:compile", "jar:jar", "install:install"];
    const said = await runProgram([mvn, "--batch-mode", ...goals], {
      cwd,
      env,
      failure: `mvn could not install ${overlay.package}`,
    });
    const pom = /Installing .*pom\.xml to (.+\.pom)\s*$/m.exec(said)?.[1];
    if (!pom)
      throw new StewardError(
        `mvn did not say where it installed ${overlay.package}. Take --quiet out of its settings.`,
      );
    yield { overlay, place: path.dirname(pom) };
  }
}

/** Left there, it would pass for the release of the same version. */
export async function unlink(_: Project, overlay: Overlay, place: string): Promise<void> {
  const origins = await fs.readFile(path.join(place, "_remote.repositories"), "utf8").catch(() => "");
  const isOurs = path.dirname(place).endsWith(path.sep + overlay.package.replace(/.*:/, ""));
  // A file that was downloaded has its repository's name before the `=`.
  if (isOurs && !/\.jar>[^=\s]+=/.test(origins)) await fs.rm(place, { recursive: true, force: true });
}
