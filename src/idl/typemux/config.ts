import * as z from "zod";
import { asConfigError, ConfigError, StewardError } from "../../model/errors.ts";
import { readConfigFile } from "../../workspace/config/validate.ts";
import { folderOf, treePath } from "../../workspace/paths.ts";
import type { Tree } from "../../workspace/tree.ts";
import type { Project } from "../project.ts";
import { targetsNamed } from "../targets/registry.ts";

const files = z.array(z.string()).optional();
const filename = z.string().optional();

const configSchema = z.strictObject({
  version: z.union([z.string(), z.number()]).optional(),
  input: z.preprocess(
    (input) => (typeof input === "string" ? { schema: input } : input),
    z.strictObject({ schema: z.string(), annotations: files }),
  ),
  annotations: files,
  output: z
    .strictObject({ directory: z.string().optional(), formats: files, clean: z.boolean().optional() })
    .optional(),
  generators: z
    .strictObject({
      graphql: z.strictObject({ filename }).optional(),
      protobuf: z.strictObject({ filename, import_buf_validate: z.boolean().optional() }).optional(),
      openapi: z
        .strictObject({
          filename,
          version: z
            .string()
            .regex(/^3\.[01]\.\d+$/, "must be 3.0.x or 3.1.x")
            .optional(),
        })
        .optional(),
    })
    .optional(),
});

/** What a `typemux.config.yaml` asks for. Throws a ConfigError. */
export async function readTypeMuxConfig(tree: Tree, file: string): Promise<Project> {
  const { values, lineOf } = await readConfigFile(
    file,
    (await tree.text(file).catch(asConfigError)) ?? "",
    configSchema,
  );
  const { input, annotations = [], output = {}, generators = {} } = values;
  const inTree = (path: string, pointer: string): string => {
    if (!/^([A-Za-z]:)?[\\/]/.test(path)) return treePath(folderOf(file), path);
    throw new ConfigError(`\`${path}\` must be relative to this file, so that every checkout finds it.`, {
      file,
      line: lineOf(pointer),
    });
  };
  const to = output.formats?.length ? output.formats : ["all"];
  try {
    targetsNamed(to);
  } catch (error) {
    throw error instanceof StewardError
      ? new ConfigError(error.reason, { file, line: lineOf("/output/formats") })
      : error;
  }
  const { graphql, protobuf, openapi } = generators;
  return {
    source: inTree(input.schema, "/input"),
    to,
    output: inTree(output.directory ?? "generated", "/output/directory"),
    annotations: [
      ...(input.annotations ?? []).map((path) => inTree(path, "/input/annotations")),
      ...annotations.map((path) => inTree(path, "/annotations")),
    ],
    options: {
      graphql,
      openapi,
      proto: { filename: protobuf?.filename, bufValidate: protobuf?.import_buf_validate },
    },
  };
}
