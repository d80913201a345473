import { join } from "node:path";
import { SchemaError, StewardError } from "../../../model/errors.ts";
import { leavesRoot } from "../../../workspace/paths.ts";
import { outsideRepository, type Tree } from "../../../workspace/tree.ts";
import { isGoogleImport } from "../sources/imports.ts";
import { scanProto } from "../sources/scan.ts";
import { outsideImports, type SourceFile, type Unit } from "../sources/sources.ts";
import { type Annotation, type Buf, BufFailure } from "./buf.ts";
import { type Image, readImage } from "./image.ts";
import { type LockedDependencies, lockedDependencies } from "./registry.ts";

/** An image, or why there is none. */
type Build = { image: Image; faults?: undefined } | { image?: undefined; faults: SchemaError[] };

const isBuiltIn = (name: string): boolean => name.startsWith("google/protobuf/");

/** Whether a unit imports what only a registry could supply. */
export function needsRegistry(unit: Unit): boolean {
  return outsideImports(unit).some(({ name }) => !isGoogleImport(name));
}

/** Compiles a unit as one module, in which every file lies under its import name. */
export async function build(buf: Buf, unit: Unit): Promise<Build> {
  const texts = new Map<string, string>();
  const read = async (file: SourceFile): Promise<unknown> =>
    texts.set(file.name, await textOf(unit.tree, file));
  try {
    await Promise.all([...unit.files.values()].map(read));
  } catch (error) {
    if (error instanceof SchemaError) return { faults: [error] };
    throw error;
  }
  const outside = outsideImports(unit).flatMap(({ name }) => (isBuiltIn(name) ? [] : [name]));
  const google = await googleFilesFor(outside, texts);
  const withGoogle = new Map([...texts, ...google]);
  const locked = outside.length > 0 ? await lockedDependencies(unit) : undefined;
  if (!locked) return compile(buf, unit, withGoogle);

  if (outside.every((name) => google.has(name))) {
    const offline = await compile(buf, unit, withGoogle);
    if (offline.image) return offline;
    // The locked googleapis may be newer than ours.
    const online = await compile(buf, unit, texts, locked).catch(() => undefined);
    return online?.image ? online : offline;
  }
  const online = await compile(buf, unit, texts, locked);
  if (online.image || google.size === 0) return online;
  // The dependencies may not include googleapis.
  const mixed = await compile(buf, unit, withGoogle, locked).catch(() => undefined);
  return mixed && (mixed.image || mixed.faults.length < online.faults.length) ? mixed : online;
}

/** The file's text, importing by the names that buf is given. Every line keeps its number. */
async function textOf(tree: Tree, file: SourceFile): Promise<string> {
  if (leavesRoot(file.name)) throw outsideRepository(file.path);
  let text = await tree.text(file.path);
  if (text === undefined) {
    throw new SchemaError("This file cannot be read. If it is a symlink, mend its target.", {
      file: file.path,
    });
  }
  for (const { name, target, start, end } of file.imports.toReversed()) {
    if (target === undefined || target === name) continue;
    const lineBreaks: string = text.slice(start, end).replace(/[^\n]/g, "");
    text = text.slice(0, start) + JSON.stringify(target) + lineBreaks + text.slice(end);
  }
  return text;
}

async function googleFilesFor(names: string[], present: Map<string, string>): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const wanted = new Set(names.filter(isGoogleImport));
  if (wanted.size === 0) return found;
  const { default: googleFiles } = await import("./google-files.ts");
  for (const name of wanted) {
    const text = googleFiles[name];
    if (text === undefined || present.has(name)) continue;
    found.set(name, text);
    for (const entry of scanProto(text).imports) wanted.add(entry.name);
  }
  return found;
}

async function compile(
  buf: Buf,
  unit: Unit,
  texts: ReadonlyMap<string, string>,
  locked?: LockedDependencies,
): Promise<Build> {
  const folder = stageModule(buf, texts, locked);
  const { image, errors } = await buf.build(folder).catch((error: unknown) => {
    if (!(error instanceof BufFailure)) throw error;
    if (!locked) throw new StewardError(`buf could not compile the schemas: ${error.reason}.`);
    throw new StewardError(
      `buf could not get the locked dependencies: ${error.reason}. Check that their registry can be ` +
        "reached and, for a private one, that BUF_TOKEN is set to TOKEN@HOST.",
      { file: locked.file },
    );
  });
  if (errors.length > 0) return { faults: faultsOf(unit, errors) };
  return {
    image: readImage(image, (name) => unit.files.get(name)?.path),
  };
}

/** buf looks upwards for a workspace, and must find ours first: the temporary folder may lie in a repository. */
function stageModule(buf: Buf, texts: ReadonlyMap<string, string>, locked?: LockedDependencies): string {
  const config = locked?.config ?? { version: "v2" };
  const files = new Map([...texts, ["buf.yaml", JSON.stringify(config)]]);
  if (locked) files.set("buf.lock", JSON.stringify(locked.lock));
  if (config.version === "v2") return buf.stage(files);
  const inModule = [...files].map(([name, text]) => [`module/${name}`, text] as const);
  return join(
    buf.stage([...inModule, ["buf.work.yaml", "{ version: v1, directories: [module] }"]]),
    "module",
  );
}

function faultsOf(unit: Unit, errors: readonly Annotation[]): SchemaError[] {
  const described = errors.map(({ path = "", start_line: line = 1, message }) => {
    const file = unit.files.get(path);
    const position = { file: file?.path ?? path, line };
    const missing = /not exist|not found/.test(message)
      ? file?.imports.find((entry) => entry.line === line && entry.target === undefined)
      : undefined;
    const reason = missing
      ? `The import \`${missing.name}\` leads nowhere. ${cureForImport(unit)}`
      : `This does not compile: ${message.replace(/\s+/g, " ").replace(/\.$/, "")}. Mend the file.`;
    return { missing, fault: new SchemaError(reason, position) };
  });
  // Every use of a missing file's types is an error too.
  const lacking = new Set(described.filter(({ missing }) => missing).map(({ fault }) => fault.position.file));
  const faults = described.filter(({ missing, fault }) => missing || !lacking.has(fault.position.file));
  return [...new Map(faults.map(({ fault }) => [fault.message, fault])).values()];
}

function cureForImport({ home }: Unit): string {
  const where = home.module
    ? `add the file to a module of ${home.module.file}, or name its module under \`deps\` there`
    : "add the file to the repository, or name its module under `deps` in a buf.yaml";
  return `Correct its path, ${where} and run \`buf dep update\`.`;
}
