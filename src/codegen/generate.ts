import { ConfigError, StewardError } from "../model/errors.ts";
import { treePath } from "../workspace/paths.ts";
import type { Contract, Wanted } from "./apis/api.ts";
import { staleOverlays } from "./choice.ts";
import { generatedFormats } from "./formats.ts";
import type { Language } from "./languages/language.ts";
import { genFolder, inOrder, type Overlay, readOverlays, removeOverlay, writeOverlay } from "./overlays.ts";
import { generatePackage } from "./package.ts";
import { ignoreGenerated, type Project } from "./project.ts";
import { PluginError } from "./proto/plugins.ts";
import { ToolError } from "./tools/programs.ts";
import { isFileError } from "./tools/toolbox.ts";

interface Generated {
  id: string;
  status: "generated" | "unchanged" | "skipped" | "error";
  reason?: string;
  origin?: Contract["origin"];
  version?: string;
  package?: string;
  /** From the repository's root. */
  folder?: string;
}

export interface Generation {
  language: string;
  /** Each after those that it needs. */
  apis: Generated[];
  /** The folders of the overlays that were deleted. */
  removed: string[];
}

interface GenerateRequest {
  /** All that the project has or pins. An earlier one wins over a later one with its id. */
  known: readonly Wanted[];
  /** By default, all of those. */
  chosen?: readonly Wanted[];
  clean?: boolean;
}

/** One API's failure does not stop the others, and leaves its old overlay as it was. */
export async function generate(
  project: Project,
  language: Language,
  request: GenerateRequest,
): Promise<Generation> {
  const { known, chosen = known, clean } = request;
  const before = await readOverlays(project, language);
  const [made, others] = [new Map<Overlay, boolean>(), new Array<Generated>()];
  const opened = new Map<Wanted, Promise<Contract>>();
  const open = (wanted: Wanted): Promise<Contract> => {
    if (!opened.has(wanted)) opened.set(wanted, wanted.open());
    return opened.get(wanted) as Promise<Contract>;
  };

  // The list grows by the APIs that are imported.
  const queue = [...chosen];
  const standIn = async (imported: Contract): Promise<Contract> => {
    if (imported.version !== undefined) return imported;
    const { id, format } = imported;
    let wanted = [...queue, ...known].find((each) => each.id === id);
    // Only its contract tells which id a URN stands for.
    for (const each of known.filter((pin) => pin.urn && pin.format === format))
      if (!wanted && (await open(each).catch(() => undefined))?.id === id) wanted = each;
    wanted ??= { id, format, open: async () => imported };
    if (!queue.includes(wanted)) queue.push(wanted);
    return open(wanted);
  };
  if (queue.some(({ format }) => generatedFormats.includes(format))) await ignoreGenerated(project);
  for (const wanted of queue) {
    const skip = (reason: string): void => void others.push({ id: wanted.id, status: "skipped", reason });
    if (!generatedFormats.includes(wanted.format)) {
      skip(`Code is generated from ${generatedFormats.join(", ")}, and not from ${wanted.format}.`);
      continue;
    }
    if (known.includes(wanted) && known.find(({ id }) => id === wanted.id) !== wanted) {
      skip("Its pin is passed over, as this repository has the API itself.");
      continue;
    }
    try {
      const api = await open(wanted);
      const { name, install } = language.packageOf(api);
      const twin = [...made.keys()].find((other) => other.package === name && other.origin !== "release");
      if (twin) {
        skip(`Its package, ${name}, is generated from ${twin.urn ?? twin.id}.`);
        continue;
      }
      const { files, needs } = await generatePackage(project, language, api, standIn);
      const folder = `${genFolder(language)}/${language.folderOf(api)}`;
      const old = before.find((each) => each.folder === folder);
      const overlay: Overlay = {
        ...{
          id: api.id,
          urn: api.urn,
          version: api.version,
          origin: api.origin,
          folder,
          package: name,
          install,
        },
        ...{ needs: needs.map(({ id }) => id), files: [...files.keys()].sort(), links: old?.links ?? [] },
      };
      made.set(overlay, await writeOverlay(project, overlay, files, old));
    } catch (error) {
      const stopsAll = [ToolError, PluginError, ConfigError].some((kind) => error instanceof kind);
      if (stopsAll || !(error instanceof StewardError || isFileError(error))) throw error;
      others.push({ id: wanted.id, status: "error", reason: error.message });
    }
  }

  const fresh = inOrder([...made.keys()]);
  const left = before.filter(({ folder }) => !fresh.some((each) => each.folder === folder));
  // Go takes one folder for a module, so another version's has to go even without `clean`.
  const isReplaced = (old: Overlay): boolean =>
    fresh.some(
      (each) => each.package === old.package && (each.origin === "release") === (old.origin === "release"),
    );
  const stale = clean ? staleOverlays([...fresh, ...left], known) : [];
  const removed = left.filter((old) => isReplaced(old) || stale.includes(old));
  for (const overlay of removed) await removeOverlay(project, language, overlay);

  const shown = ({ folder }: Overlay): string => treePath(project.folder, folder);
  const apis = fresh.map((overlay): Generated => {
    const { id, urn, origin, version } = overlay;
    const status = made.get(overlay) ? "generated" : "unchanged";
    return { id: urn ?? id, status, origin, version, package: overlay.package, folder: shown(overlay) };
  });
  return { language: language.name, apis: [...apis, ...others], removed: removed.map(shown) };
}
