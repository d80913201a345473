import { StewardError } from "../model/errors.ts";
import { didYouMean } from "../model/suggest.ts";
import { treePath } from "../workspace/paths.ts";
import { syncWorkspace } from "./languages/go/workspace.ts";
import type { Language } from "./languages/language.ts";
import { languages } from "./languages/registry.ts";
import { type Overlay, readOverlays, removeOverlay, saveRecord, withImports } from "./overlays.ts";
import type { Project } from "./project.ts";

interface Linked {
  id: string;
  package: string;
  version?: string;
  /** Where it was installed. */
  place: string;
}

interface Unlinked {
  language: string;
  folder: string;
  /** The command that gets the released package. */
  install: string;
}

function isNamed({ id, urn }: Overlay, name: string): boolean {
  return id === name || `${urn}:`.startsWith(`${name}:`);
}

/** Installs the overlays, or the named one with those that it needs. */
export async function link(project: Project, language: Language, name?: string): Promise<Linked[]> {
  if (!language.link) throw new StewardError("Go's overlays are linked by go.work. Run `api-steward sync`.");
  const all = (await readOverlays(project, language)).filter(({ origin }) => origin !== "release");
  const overlays = withImports(
    all,
    all.filter((overlay) => name === undefined || isNamed(overlay, name)),
  );
  if (overlays.length === 0)
    throw new StewardError(
      `There is no ${language.name} overlay${name ? ` of ${name}` : ""}. Run \`api-steward gen ${language.name}\` first.`,
    );

  const linked: Linked[] = [];
  // Each is recorded at once, so that `unlink` finds it though a later one fails.
  for await (const { overlay, place } of language.link(project, overlays)) {
    await saveRecord(project, { ...overlay, links: [...new Set([...overlay.links, place])] });
    linked.push({ id: overlay.urn ?? overlay.id, package: overlay.package, version: overlay.version, place });
  }
  return linked;
}

/** Removes an API's overlays in every language. Its pin stays. */
export async function unlink(project: Project, name: string): Promise<Unlinked[]> {
  const unlinked: Unlinked[] = [];
  const others = new Set<string>();
  for (const language of languages) {
    const all = await readOverlays(project, language);
    for (const { id, urn } of all) others.add(urn ?? id);
    const named = all.filter((each) => isNamed(each, name));
    for (const overlay of named) {
      for (const user of all.filter(({ needs }) => needs.includes(overlay.id)))
        project.warnings.add(`${user.id} imports ${overlay.id}, and now needs its released package too.`);
      const folder = treePath(project.folder, overlay.folder);
      unlinked.push({ language: language.name, folder, install: overlay.install });
    }
    // What was generated only for its sake would hide the releases that its own release depends on.
    const kept = withImports(
      all,
      all.filter((each) => each.origin !== "import" && !named.includes(each)),
    );
    const gone = withImports(all, named).filter((each) => named.includes(each) || !kept.includes(each));
    // First, since a run that was killed is run again only while there is an overlay to name.
    if (!language.link && gone.length > 0) await syncWorkspace(project, [], { without: gone });
    for (const overlay of gone) await removeOverlay(project, language, overlay);
  }
  if (unlinked.length === 0)
    throw new StewardError(`There is no overlay of ${name}.${didYouMean(name, [...others])}`);
  return unlinked;
}
