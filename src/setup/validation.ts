import * as z from "zod";
import { entriesOf } from "../check/generated-entries.ts";
import { faultOfEntry } from "../check/generated-fault.ts";
import { validateRuleSettings } from "../check/rules.ts";
import { lineOfId } from "../model/api-id.ts";
import { StewardError } from "../model/errors.ts";
import { isObject } from "../model/json.ts";
import { didYouMean } from "../model/suggest.ts";
import { apxFields } from "../workspace/config/apx-schema.ts";
import { apxFolderOf, type Config } from "../workspace/config/config.ts";
import { type Keys, mapsIn } from "../workspace/config/schema-walk.ts";
import { settingsSchema } from "../workspace/config/settings-schema.ts";
import { lineOfKeys, parseConfig, type Problem, strictProblems } from "../workspace/config/validate.ts";
import type { ParsedDocument } from "../workspace/document.ts";
import { folderOf, leavesRoot, treePath } from "../workspace/paths.ts";
import { fieldsWithoutEffect } from "./no-effect.ts";
import type { Site } from "./site.ts";

export interface Remark {
  file: string;
  line?: number;
  /** Such as `policy.avro.compatibility`, or "" for the whole file. */
  field: string;
  kind: Problem["kind"] | "syntax" | "no_effect" | "not_found";
  message: string;
}

interface Validation {
  valid: boolean;
  errors: Remark[];
  warnings: Remark[];
}

type Found = Pick<Remark, "kind" | "message"> & { keys: Keys };

const warningKinds: Remark["kind"][] = ["no_effect", "not_found"];

/** Validates `apx.yaml` and our settings. `files` are those that it found. */
export async function validateConfiguration(site: Site): Promise<Validation & { files: string[] }> {
  const { configFile, settingsFile } = site.request;
  const subjects = [
    { file: await site.apxFile(), isNamed: configFile !== undefined, examine: examineApx },
    { file: await site.settingsFile(), isNamed: settingsFile !== undefined, examine: examineSettings },
  ];
  const files: string[] = [];
  const remarks: Remark[] = [];
  for (const { file, isNamed, examine } of subjects) {
    const shown = site.shown(file);
    if (await site.has(file)) {
      files.push(shown);
      remarks.push(...(await remarksOn(shown, site.text(file), (document) => examine(document, site, file))));
    } else if (isNamed) {
      remarks.push({
        file: shown,
        field: "",
        kind: "missing",
        message: "No such file. Correct the path, or leave it out.",
      });
    }
  }
  if (files.length + remarks.length === 0) {
    const message =
      "No such file, and no .github/api-steward.yml. Neither is needed; `api-steward config init` writes one.";
    remarks.push({ file: "apx.yaml", field: "", kind: "missing", message });
  }
  const errors = remarks.filter(({ kind }) => !warningKinds.includes(kind));
  const warnings = remarks.filter(({ kind }) => warningKinds.includes(kind));
  return { valid: errors.length === 0, errors, warnings, files };
}

async function remarksOn(
  file: string,
  text: Promise<string>,
  examine: (document: ParsedDocument) => Promise<Found[]>,
): Promise<Remark[]> {
  const document = await text.then((read) => parseConfig(file, read)).catch(asMistake);
  if (document instanceof StewardError) {
    return [{ file, line: document.position?.line, field: "", kind: "syntax", message: document.reason }];
  }
  return (await examine(document))
    .map(({ keys, kind, message }) => ({
      file,
      line: lineOfKeys(document, keys),
      field: z.core.toDotPath(keys),
      kind,
      message,
    }))
    .sort((a, b) => a.line - b.line);
}

function asMistake(error: unknown): StewardError {
  if (error instanceof StewardError) return error;
  throw error;
}

async function examineApx({ value }: ParsedDocument, site: Site, file: string): Promise<Found[]> {
  return [
    ...strictProblems(value, apxFields),
    ...stableV0(value, apxFields),
    ...fieldsWithoutEffect(value).map((found) => ({ ...found, kind: "no_effect" as const })),
    ...(await lostPaths(value, site, apxFolderOf(file))),
  ];
}

async function examineSettings({ value }: ParsedDocument, site: Site): Promise<Found[]> {
  const found: Found[] = [...strictProblems(value, settingsSchema), ...stableV0(value, settingsSchema)];
  const { rules, generated } = isObject(value) ? value : {};
  // One at a time, since the first wrong one would hide the rest.
  for (const [id, level] of Object.entries(isObject(rules) ? rules : {})) {
    const error = await validateRuleSettings(configOf({ rules: { [id]: level } })).catch(asMistake);
    if (error) found.push({ keys: ["rules", id], kind: "invalid_value", message: error.reason });
  }
  for (const [index, entry] of (Array.isArray(generated) ? generated : []).entries()) {
    const [project] = entriesOf(configOf({ generated: [entry] }));
    const fault = project && (await faultOfEntry(site.workspace.tree, project, index));
    if (fault)
      found.push({ keys: ["generated", index, fault.key], kind: "invalid_value", message: fault.message });
  }
  return found;
}

/** With only these settings, or with none where they are invalid. */
function configOf(settings: object): Config {
  const unplaced = { file: "", lineOf: () => 1 };
  return {
    settings: { ...unplaced, values: settingsSchema.safeParse(settings).data ?? {} },
    apx: { ...unplaced, values: {} },
    apxFolder: "",
    catalog: new Map(),
  };
}

/** Other commands load this, and report it as a violation of the API's. */
function stableV0(value: unknown, schema: z.ZodType): Found[] {
  return [...mapsIn(value, schema)]
    .filter(
      ({ map }) => map.lifecycle === "stable" && (map.line === "v0" || lineOfId(String(map.id)) === "v0"),
    )
    .map(({ keys }) => ({
      keys: [...keys, "lifecycle"],
      kind: "invalid_value",
      message:
        "A v0 line cannot be stable. Declare it experimental or beta, and publish the stable API as v1.",
    }));
}

/** APX lists roots that do not exist yet, so a missing one is only remarked on where it looks misspelt. */
async function lostPaths(value: unknown, site: Site, folder: string): Promise<Found[]> {
  const { module_roots: roots, policy } = isObject(value) ? value : {};
  const ruleset = isObject(policy) && isObject(policy.openapi) ? policy.openapi.spectral_ruleset : undefined;
  const found: Found[] = [];
  if (typeof ruleset === "string" && ruleset !== "" && !(await isThere(site, treePath(folder, ruleset)))) {
    const message = `The ruleset \`${ruleset}\` does not exist. Add it, or remove the setting.`;
    found.push({ keys: ["policy", "openapi", "spectral_ruleset"], kind: "not_found", message });
  }
  const paths = (Array.isArray(roots) ? roots : []).map((root) => treePath(folder, String(root)));
  for (const [index, root] of paths.entries()) {
    if (leavesRoot(root) || (await isThere(site, root))) continue;
    const depth = root.split("/").length;
    const beside = (await site.workspace.tree.files(folderOf(root))).map((file) =>
      folderOf(file).split("/").slice(0, depth).join("/"),
    );
    const hint = didYouMean(
      root,
      new Set(beside.filter((name) => name !== folderOf(root) && !paths.includes(name))),
    );
    if (hint)
      found.push({
        keys: ["module_roots", index],
        kind: "not_found",
        message: `The folder \`${root}\` does not exist.${hint}`,
      });
  }
  return found;
}

async function isThere({ workspace }: Site, file: string): Promise<boolean> {
  try {
    return (await workspace.tree.kindOf(file)) !== undefined;
  } catch (error) {
    if (error instanceof StewardError) return false;
    throw error;
  }
}
