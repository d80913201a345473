import fs from "node:fs/promises";
import path from "node:path";
import { create, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema, type FileOptions, FileOptionsSchema } from "@bufbuild/protobuf/wkt";
import { bufEnvironment, withHomeIfLacking } from "../../formats/proto/buf/environment.ts";
import { ImageFile, writeImage } from "../../formats/proto/buf/image.ts";
import { namedPlugin } from "../../formats/proto/policy/plugin-names.ts";
import { type Files, readFiles } from "../files.ts";
import type { Job, Language } from "../languages/language.ts";
import { toolFor } from "../languages/target.ts";
import { findProgram, runProgram, ToolError } from "../tools/programs.ts";
import type { ProtoFile, ProtoSchemas } from "./compile.ts";
import { type Chosen, choosePlugins } from "./plugins.ts";

export function optionsOf({ descriptor }: ProtoFile): FileOptions {
  return (descriptor.options ??= create(FileOptionsSchema));
}

/** Runs `buf generate` on the descriptors as they are now, for the files in `targets`. */
export async function bufGenerate(
  job: Job,
  language: Language,
  { files, hasServices }: ProtoSchemas,
  targets: readonly ProtoFile[],
): Promise<Files> {
  const { project, scratch } = job;
  const chosen = choosePlugins(project, language, hasServices).filter(
    ({ known }) => known?.runs !== "for services" || hasServices,
  );
  const plugins: object[] = [];
  for (const plugin of chosen.filter(({ known }) => !known?.isUnknownToBuf))
    plugins.push({ out: "out", opt: plugin.known?.options, ...(await templateEntry(job, language, plugin)) });
  const image = files.map(
    ({ descriptor }) => new ImageFile(toBinary(FileDescriptorProtoSchema, descriptor), String),
  );
  const names = new Set(targets.map(({ descriptor }) => descriptor.name));
  await fs.writeFile(
    path.join(scratch, "image.binpb"),
    writeImage(new Map(image.map((file) => [file.name, file])), names),
  );
  await fs.writeFile(path.join(scratch, "buf.gen.yaml"), JSON.stringify({ version: "v2", plugins }));
  await runBuf(job, ["generate", "image.binpb", "--log-format=text"]);
  for (const { known } of chosen) {
    if (!known?.isUnknownToBuf) continue;
    const output = `--${known.name.replace("protoc-gen-", "")}_out=out`;
    const served = targets.filter(({ descriptor }) => descriptor.service.length > 0);
    await job.run(known.tool, [
      "--descriptor_set_in=image.binpb",
      output,
      ...served.map(({ descriptor }) => descriptor.name),
    ]);
  }
  return readFiles(path.join(scratch, "out"));
}

async function runBuf({ project, scratch }: Job, args: readonly string[]): Promise<void> {
  const command = [...(await project.tools.buf()).command, ...args];
  const start = { cwd: scratch, failure: "buf could not generate its code" };
  const env = bufEnvironment(project.host.env, scratch);
  await runProgram(command, { ...start, env }).catch((error: Error) => {
    const mended = withHomeIfLacking(error.message, env, scratch);
    if (!mended) throw error;
    return runProgram(command, { ...start, env: mended });
  });
}

async function templateEntry(
  { project, versions }: Job,
  language: Language,
  { name, version, known }: Chosen,
): Promise<object> {
  const strategy = "all";
  if (known) {
    // A built-in generator has the version of its protoc.
    const tool = await toolFor(project, language, known.tool, known.isBuiltIn ? undefined : version);
    const { command } = tool;
    versions.set(tool.name, tool.version.replace(/^v/, ""));
    if (!known.isBuiltIn) return { local: command, strategy };
    return { protoc_builtin: known.name.replace("protoc-gen-", ""), protoc_path: command, strategy };
  }
  if (/^\w[\w-]*[.:][\w.:-]+\/[^/]+\/[^/]+$/.test(name))
    return { remote: version && !/:[^/]*$/.test(name) ? `${name}:${version}` : name };
  if (/[/\\]/.test(name)) return { local: [path.resolve(project.directory, name)], strategy };

  const program = namedPlugin(name).name;
  const { env } = project.host;
  const PATH = [path.join(project.directory, "node_modules", ".bin"), env.PATH ?? env.Path].join(
    path.delimiter,
  );
  const found = await findProgram({ PATH }, [program]);
  if (!found) {
    const fetched = language.plugins.map((plugin) => plugin.name).join(", ");
    throw new ToolError(
      `The plugin ${program} is not on PATH. Install it: only ${fetched} are fetched for you.`,
    );
  }
  if (version)
    project.warnings.add(`${program} is taken from ${found}. Whether that is ${version} was not checked.`);
  return { local: [found], strategy };
}
