import { Draft } from "../../consumer/draft/draft.ts";
import { writeEdits } from "../../consumer/plan/apply.ts";
import type { Wanted } from "../apis/api.ts";
import { asyncapiTool, swaggerTool } from "../documents/tools.ts";
import { generatedFormats } from "../formats.ts";
import type { Language } from "../languages/language.ts";
import { languages } from "../languages/registry.ts";
import { targetOf, toolFor, toolsOf } from "../languages/target.ts";
import { readOverlays } from "../overlays.ts";
import { ignoreGenerated, type Project } from "../project.ts";
import { choosePlugins } from "../proto/plugins.ts";
import type { Installed } from "./tool.ts";

export interface Fetched {
  name: string;
  /** `locked`: its checksum is new in the lock. `unlocked`: the lock has none to check it by. */
  status: "verified" | "locked" | "unlocked" | "skipped";
  version?: string;
  checksum?: string;
  path?: string;
}

interface FetchRequest {
  known: readonly Wanted[];
  /** By default, those that are enabled or have overlays. */
  languages?: readonly Language[];
  /** Leaves the lock as it is. */
  verify?: boolean;
}

/** Gets all that `gen --offline` will need: the tools, and the pins' schemas. */
export async function fetchTools(project: Project, request: FetchRequest): Promise<Fetched[]> {
  const { lock, tools, run } = project;
  const used = new Set<string>();
  for (const wanted of request.known.filter(({ format }) => generatedFormats.includes(format))) {
    const { format, sources } = await wanted.open();
    used.add(format);
    for (const { tree, path, reaches } of format === "proto" ? [] : sources) {
      for (const file of reaches) await tree.read(file).catch(() => undefined);
      if (/^[\s{]*["']?swagger["']?\s*:/m.test((await tree.text(path)) ?? "")) used.add("swagger");
    }
  }
  await ignoreGenerated(project);

  const installed = new Map<string, Installed>();
  const keep = async (tool: Installed): Promise<void> => {
    if (!installed.has(tool.name)) await tools.requireIntact(tool);
    installed.set(tool.name, tool);
  };
  if (used.has("proto") || lock.tools.includes("buf") || run.head.config.apx.values.tools?.buf?.version)
    installed.set("buf", await tools.keepBuf());
  for (const language of request.languages ?? (await languagesInUse(project))) {
    for (const { known, version } of used.has("proto") ? choosePlugins(project, language, true) : [])
      if (known)
        await keep(await toolFor(project, language, known.tool, known.isBuiltIn ? undefined : version));
    const needed = { openapi: language.openapiTools, swagger: [swaggerTool], asyncapi: [asyncapiTool] };
    for (const [format, each] of Object.entries(needed))
      for (const tool of used.has(format) ? each : []) await keep(await toolFor(project, language, tool));
  }
  const skipped: Fetched[] = [];
  for (const name of lock.tools.filter((each) => !installed.has(each))) {
    const tool = languages.flatMap(toolsOf).find((each) => each.name === name);
    if (tool && !request.languages) await keep(await tools.get(tool));
    else skipped.push({ name, version: lock.versionOf(name), status: "skipped" });
  }

  const draft = await Draft.open(run.head.tree);
  const fetched: Fetched[] = [];
  for (const tool of installed.values()) {
    const status = (await lock.check(tool)) ? "verified" : request.verify ? "unlocked" : "locked";
    if (status === "locked") await lock.record(draft, tool);
    fetched.push({
      name: tool.name,
      version: tool.version,
      status,
      checksum: tool.checksum,
      path: tool.folder,
    });
  }
  await writeEdits(run.root, draft.edits);
  return [...fetched, ...skipped];
}

async function languagesInUse(project: Project): Promise<Language[]> {
  const found: Language[] = [];
  for (const language of languages)
    if (targetOf(project, language).enabled || (await readOverlays(project, language)).length > 0)
      found.push(language);
  if (found.length === 0)
    project.warnings.add(
      "No language is enabled in `language_targets`. Name one to fetch its generators, as in `fetch go`.",
    );
  return found;
}
