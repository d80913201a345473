import type { Place, Schema } from "../idl/model.ts";
import type { ConversionWarning, GeneratedFile } from "../idl/target.ts";
import type { Host } from "../workspace/host.ts";
import { MemoryTree } from "../workspace/memory-tree.ts";
import { treePath } from "../workspace/paths.ts";
import { locate } from "./locate.ts";
import { planConversion } from "./plan.ts";
import type { Source } from "./source.ts";

export interface ParseOptions {
  /** The text's name, for places and errors. Its imports are relative to it. */
  file?: string;
  /** The text of each file that it imports, by path. */
  imports?: Readonly<Record<string, string>>;
  /** The texts of YAML annotation files, the last of which wins. */
  annotations?: readonly string[];
}

interface ConversionContext {
  /** Says what could not be carried over. */
  warn(at: Place, message: string): void;
}

/** A target of your own. */
export interface SchemaGenerator {
  name: string;
  generate(schema: Schema, context: ConversionContext): GeneratedFile[] | Promise<GeneratedFile[]>;
}

/** A source of your own. It gives a schema, or the same as TypeMUX text. */
export interface SchemaImporter {
  name: string;
  import(
    text: string,
    context: ConversionContext & { file: string },
  ): Schema | string | Promise<Schema | string>;
}

export interface ConvertOptions {
  /** A schema, or a configuration file. */
  source: string;
  /** The source's language. By default it is detected. */
  from?: string | SchemaImporter;
  /** By default the configuration's, else `all`. */
  to?: readonly (string | SchemaGenerator)[];
  /** YAML annotation files, the last of which wins. */
  annotations?: readonly string[];
  /** What the paths are relative to. By default the process's. */
  cwd?: string;
}

export interface ConvertResult {
  files: GeneratedFile[];
  warnings: ConversionWarning[];
}

export async function parseText(
  text: string,
  { file = "schema.typemux", imports = {}, annotations = [] }: ParseOptions,
): Promise<Schema> {
  const yaml = annotations.map((content, index) => [`annotations-${index + 1}.yaml`, content] as const);
  const files = [...Object.entries(imports), [file, text] as const].map(
    ([path, content]) => [treePath(path), content] as const,
  );
  const tree = new MemoryTree(new Map([...files, ...yaml]));
  const schema = await (await import("../idl/typemux/load.ts")).loadTypeMux(tree, treePath(file));
  await (
    await import("../idl/typemux/yaml-annotations.ts")
  ).mergeAnnotations(
    schema,
    tree,
    yaml.map(([path]) => path),
  );
  return schema;
}

export async function convertFiles(
  { source, from, to, annotations, cwd }: ConvertOptions & { cwd: string },
  host: Host,
): Promise<ConvertResult> {
  const { tree, project } = await locate({ cwd, source, annotations }, host);
  const conversion = {
    ...project,
    from: typeof from === "object" ? asSource(from) : from,
    to: to ?? project.to,
    // A source's own emitters then give paths that start at the output folder, as our generators do.
    output: "",
    isDefaultOutput: false,
  };
  const { emitted, files, warnings } = await planConversion(tree, host, conversion);
  return { files: [...emitted, ...files], warnings };
}

function asSource(importer: SchemaImporter): Source {
  return {
    name: importer.name,
    claims: () => true,
    async read({ tree, path: file, warn }) {
      const result = await importer.import((await tree.text(file)) ?? "", { file, warn });
      return typeof result === "string" ? parseText(result, { file }) : result;
    },
  };
}
