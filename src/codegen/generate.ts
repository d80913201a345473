import { ConfigError, StewardError } from "../model/errors.ts";
import { didYouMean } from "../model/suggest.ts";
import { treePath } from "../workspace/paths.ts";
import type { Contract, Wanted } from "./apis/api.ts";
import { generatedFormats } from "./formats.ts";
import type { Language } from "./languages/language.ts";
import {
  genFolder,
  inOrder,
  type Overlay,
  readOverlays,
  removeOverlay,
  withImports,
  writeOverlay,
} from "./overlays.ts";
import { generatePackage } from "./package.ts";
import { ignoreGenerated, type Project } from "./project.ts";
import { PluginError } from "./proto/plugins.ts";
import { ToolError } from "./tools/programs.ts";
import { isFileError } from "./tools/toolbox.ts";

export interface Generated {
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

export interface GenerateRequest {
  /** All that the project has or pins. An earlier one wins over a later one with its id. */
  known: readonly Wanted[];
  /** By default, all of those. */
  chosen?: readonly Wanted[];
  clean?: boolean;
}

export function wantedNamed(known: readonly Wanted[], name: string): Wanted {
  const found = known.find(({ id }) => id === name || id.startsWith(`${name}:`));
  if (found) return found;
  const hint = didYouMean(
    name,
    known.map(({ id }) => id),
  );
  throw new StewardError(
    `"${name}" is no API, pin or release tag here.${hint} \`api-steward ls\` lists the pins.`,
  );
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
    const wanted = [...queue, ...known].find((each) => each.id === id) ?? {
      id,
      format,
      open: async () => imported,
    };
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
    try {
      const api = await open(wanted);
      const { name, install } = language.packageOf(api);
      const twin = [...made.keys()].find((other) => other.package === name && other.origin !== "release");
      if (twin) {
        skip(
          `Its package, ${name}, is generated from ${twin.origin === "own" ? "this repository's " : ""}${twin.urn ?? twin.id}.`,
        );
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

/** Those that neither an API of the project, nor a pin at its version, nor an overlay of these asks for. */
export function staleOverlays(overlays: readonly Overlay[], known: readonly Wanted[]): Overlay[] {
  const isAsked = ({ id, urn, version }: Overlay): boolean =>
    known.some((each) => each.id === (urn ?? id) && (each.version ?? version) === version);
  const asked = overlays.filter((overlay) => overlay.origin !== "release" && isAsked(overlay));
  const live = withImports(overlays, asked);
  return overlays.filter((overlay) => !live.includes(overlay));
}
