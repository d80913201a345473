import type { Api } from "../../check/api.ts";
import { everyApi } from "../../check/inventory.ts";
import { layoutOf } from "../../model/api-id.ts";
import { coordinatesOf, goModFileOf } from "../../model/coordinates.ts";
import { StewardError } from "../../model/errors.ts";
import { folderOf, isWithin, treePath } from "../../workspace/paths.ts";
import { isSameText } from "../../workspace/text.ts";
import { goModText, targetsGo } from "../go-module.ts";
import type { ReleaseRun } from "../start.ts";
import type { Edits } from "./canonical.ts";

/** The two repositories. `there` is the canonical one, at its base. */
export interface Ends {
  app: ReleaseRun;
  there: ReleaseRun;
  /** The canonical one's `host/owner/name`. */
  address: string;
}

/** What makes the canonical repository hold an API as the app does. */
export async function editsFor(ends: Ends, api: Api, id: string): Promise<Edits> {
  const [app, there] = [ends.app.run, ends.there.run];
  const old = (await everyApi(there, there.head)).find((other) => other.id === id);
  if (old && old.path !== id)
    throw new StewardError(`The canonical repository keeps it in ${old.path}. Move it to ${id} there first.`);
  const edits: Edits = new Map(
    filesOf(old)
      .filter((file) => isWithin(file, id))
      .map((file) => [file, null]),
  );
  const modules = new Set([id]);
  const goPackages: { file: string; target: string; name: string }[] = [];

  for (const file of filesOf(api)) {
    const content = await app.head.tree.read(file);
    if (!content) continue;
    const target = targetOf(file, api, id);
    if (target === undefined) {
      app.notices.add(
        `${file} lies outside the folders that are submitted. ${id} needs it, so it must be there already.`,
      );
      continue;
    }
    const owner = layoutOf(target.slice(0, target.indexOf("/")), target)?.id ?? id;
    const existing = await there.head.tree.read(target);
    if (existing && isSameText(existing, content)) {
      edits.delete(target);
    } else if (owner !== id && (await there.head.tree.kindOf(owner))) {
      // It may be an old copy of another team's API.
      app.notices.add(
        `${file} differs from the canonical repository's. It belongs to ${owner}, and is not submitted with ${id}.`,
      );
    } else {
      edits.set(target, content);
      modules.add(owner);
    }
    const text = file.endsWith(".proto") ? await app.head.tree.text(file) : undefined;
    const name = /^\s*option\s+go_package\s*=\s*["']([^"';]*)/m.exec(text ?? "")?.[1];
    if (name !== undefined) goPackages.push({ file, target, name });
  }
  if (targetsGo(there.head.config) ?? targetsGo(app.head.config) ?? goPackages.length > 0) {
    for (const module of modules) await addGoMod(ends, module, edits);
    const module = goModuleOf(ends, id);
    const stray = goPackages.find(
      ({ target, name }) => edits.has(target) && isWithin(target, id) && !isWithin(name, module),
    );
    if (stray)
      app.notices.add(
        `The go_package of ${stray.file} is outside the module ${module}, so Go code made from it will not be found there.`,
      );
  }
  return edits;
}

function filesOf(api: Api | undefined): string[] {
  return [...new Set(api?.sources.flatMap(({ files, reaches }) => [...files, ...reaches]))];
}

/** Files keep their places beside each other, so that references and imports hold. */
function targetOf(file: string, api: Api, id: string): string | undefined {
  const below = (folder: string): string => file.slice(folder.length).replace(/^\//, "");
  if (`/${api.path}`.endsWith(`/${id}`)) {
    const prefix = api.path.slice(0, -id.length).replace(/\/$/, "");
    // With no prefix, the whole app would be in reach.
    return isWithin(file, prefix || api.format.name) ? below(prefix) : undefined;
  }
  const folder = filesOf(api).includes(api.path) ? folderOf(api.path) : api.path;
  return isWithin(file, folder) ? treePath(id, below(folder)) : undefined;
}

function goModuleOf({ app, there, address }: Ends, id: string): string {
  const { import_root, source } = there.run.head.config.apx.values;
  const importRoot = import_root ?? app.run.head.config.apx.values.import_root;
  return coordinatesOf({ id, org: "", repo: "", importRoot, sourceRepo: source?.repo ?? address }).go.module;
}

async function addGoMod(ends: Ends, id: string, edits: Edits): Promise<void> {
  const { app, there } = ends;
  const file = goModFileOf(id);
  if (!file) {
    app.run.notices.add(`${id} gets no go.mod: Go can fetch only a line such as v1 or v2.`);
    return;
  }
  const module = goModuleOf(ends, id);
  const existing = await there.run.head.tree.text(file);
  if (existing === undefined) edits.set(file, Buffer.from(goModText(module)));
  else if (/^\s*module\s+"?([^\s"]+)/m.exec(existing)?.[1] !== module)
    app.run.notices.add(
      `${file} in the canonical repository does not name the module ${module}, so Go cannot fetch it by that path.`,
    );
}
