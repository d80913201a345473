import { StewardError } from "../model/errors.ts";
import { didYouMean } from "../model/suggest.ts";
import { treePath } from "../workspace/paths.ts";
import { syncWorkspace } from "./languages/go/workspace.ts";
import type { Language } from "./languages/language.ts";
import { languages } from "./languages/registry.ts";
import { type Overlay, readOverlays, removeOverlay, saveRecord } from "./overlays.ts";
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
  const wanted = new Set(all.filter((overlay) => name === undefined || isNamed(overlay, name)));
  if (wanted.size === 0)
    throw new StewardError(
      `There is no ${language.name} overlay${name ? ` of ${name}` : ""}. Run \`api-steward gen ${language.name}\` first.`,
    );
  for (const { needs } of wanted) for (const other of all) if (needs.includes(other.id)) wanted.add(other);
  const overlays = all.filter((overlay) => wanted.has(overlay));

  const places = await language.link(project, overlays);
  const linked: Linked[] = [];
  for (const [index, overlay] of overlays.entries()) {
    const place = places[index] ?? "";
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
    for (const overlay of all.filter((each) => isNamed(each, name))) {
      await removeOverlay(project, language, overlay);
      for (const user of all.filter(({ needs }) => needs.includes(overlay.id)))
        project.warnings.add(`${user.id} imports ${overlay.id}, and now needs its released package too.`);
      unlinked.push({
        language: language.name,
        folder: treePath(project.folder, overlay.folder),
        install: overlay.install,
      });
    }
  }
  if (unlinked.length === 0)
    throw new StewardError(`There is no overlay of ${name}.${didYouMean(name, [...others])}`);
  if (unlinked.some(({ language }) => language === "go")) await syncWorkspace(project, [], {});
  return unlinked;
}
