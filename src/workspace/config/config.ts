import type { ZodType } from "zod";
import { asConfigError } from "../../model/errors.ts";
import { folderOf, leavesRoot, treePath } from "../paths.ts";
import type { Tree } from "../tree.ts";
import type { ApxConfig } from "./apx-schema.ts";
import { type CatalogFacts, readCatalogFacts } from "./catalog-facts.ts";
import type { Settings } from "./settings-schema.ts";
import type { ConfigFile } from "./validate.ts";

/** All that one version of a repository says about its APIs. */
export interface Config {
  settings: ConfigFile<Settings>;
  apx: ConfigFile<ApxConfig>;
  /** The folder of `apx.yaml`, to which its paths are relative. */
  apxFolder: string;
  catalog: ReadonlyMap<string, CatalogFacts>;
}

/** A file that the user named. With `text`, it is not under version control, and holds for every tree. */
export interface NamedFile {
  file: string;
  text?: string;
}

export interface ConfigLocation {
  /** Where the search for `apx.yaml` starts. */
  folder: string;
  settings?: NamedFile;
  apx?: NamedFile;
}

/** Where our settings are looked for, in order. */
export const settingsFiles = [".github/api-steward.yml", ".github/api-steward.yaml"];

/** The validators load only where there is a file to validate. */
export async function loadConfig(tree: Tree, location: ConfigLocation): Promise<Config> {
  const [settings, apx] = await Promise.all([
    findFile(tree, location.settings, settingsFiles),
    findFile(tree, location.apx, apxFiles(location.folder)),
  ]);
  const apxFolder = apxFolderOf(apx.file);
  return {
    settings: await parse(settings, async () => (await import("./settings-schema.ts")).settingsSchema),
    apx: await parse(apx, async () => (await import("./apx-schema.ts")).apxSchema),
    apxFolder,
    catalog: await readCatalogFacts(tree, treePath(apxFolder, "catalog/catalog.yaml")),
  };
}

/** `policy.openapi.spectral_ruleset`, as a path in the tree. */
export function spectralRulesetOf({ apx, apxFolder }: Config): string | undefined {
  const file = apx.values.policy?.openapi?.spectral_ruleset;
  return file && treePath(apxFolder, file);
}

/** The folder to which the paths in an `apx.yaml` are relative. */
export function apxFolderOf(file: string): string {
  return file.endsWith("/apx.yaml") && !leavesRoot(file) ? folderOf(file) : "";
}

/** Where `apx.yaml` is looked for from a folder, nearest first. */
export function apxFiles(folder: string): string[] {
  return folder === "" ? ["apx.yaml"] : [`${folder}/apx.yaml`, ...apxFiles(folderOf(folder))];
}

async function findFile(tree: Tree, named: NamedFile | undefined, usual: string[]): Promise<NamedFile> {
  if (named?.text !== undefined) return named;
  const files = named ? [named.file] : usual;
  const found = await Promise.all(
    files.map(async (file) => ({ file, text: await tree.text(file).catch(asConfigError) })),
  );
  const rootmost = files.find((file) => !file.includes("/")) ?? files[0] ?? "";
  return found.find(({ text }) => text !== undefined) ?? { file: rootmost };
}

async function parse<Values extends object>(
  { file, text }: NamedFile,
  schema: () => Promise<ZodType<Values>>,
): Promise<ConfigFile<Partial<Values>>> {
  if (text === undefined) return { file, values: {}, lineOf: () => 1 };
  const { readConfigFile } = await import("./validate.ts");
  return readConfigFile(file, text, await schema());
}

/** What `fail-on` is where the settings do not say. */
export const defaultFailOn = "breaking";
