import fs from "node:fs/promises";
import path from "node:path";
import { exists } from "../../files.ts";
import { directoryOf, genFolder, type Overlay } from "../../overlays.ts";
import type { Project } from "../../project.ts";
import { npmInstall } from "../../tools/registries.ts";
import type { Link } from "../language.ts";

/** Symlinks in `node_modules`, which serve npm, pnpm and Yarn alike and touch no manifest or lock file. */
export async function* link(project: Project, overlays: readonly Overlay[]): AsyncIterable<Link> {
  const modules = path.join(project.directory, "node_modules");
  const shared = path.join(project.directory, genFolder({ name: "typescript" }));
  const runtimes = new Map<string, string>();
  for (const overlay of overlays) {
    const manifest = await fs.readFile(path.join(directoryOf(project, overlay), "package.json"), "utf8");
    for (const [name, range] of Object.entries(JSON.parse(manifest).dependencies ?? {}))
      runtimes.set(name, String(range));
  }
  // Node looks for an overlay's dependencies above its real folder.
  if (runtimes.size > 0) {
    project.host.progress(`Installing ${[...runtimes.keys()].join(" and ")}`);
    const packages = [...runtimes].map(([name, range]) => `${name}@${range}`);
    await npmInstall(["--prefer-offline", ...packages], {
      env: project.host.env,
      project: project.directory,
      folder: shared,
    });
  }
  for (const name of runtimes.keys()) {
    const place = path.join(modules, name);
    if (!(await exists(path.join(place, "package.json"))))
      await symlink(path.join(shared, "node_modules", name), place);
  }
  for (const overlay of overlays) {
    const place = path.join(modules, overlay.package);
    await symlink(directoryOf(project, overlay), place);
    yield { overlay, place };
  }
}

async function symlink(target: string, place: string): Promise<void> {
  await fs.rm(place, { recursive: true, force: true });
  await fs.mkdir(path.dirname(place), { recursive: true });
  await fs.symlink(path.relative(await fs.realpath(path.dirname(place)), target), place, "junction");
}

/** The project may have moved since it was linked, so the place is worked out anew. */
export async function unlink(project: Project, overlay: Overlay): Promise<void> {
  const place = path.join(project.directory, "node_modules", overlay.package);
  const target = await fs.realpath(place).catch(() => undefined);
  if (target === (await fs.realpath(directoryOf(project, overlay)))) await fs.unlink(place);
}
