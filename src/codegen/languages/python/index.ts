import fs from "node:fs/promises";
import path from "node:path";
import { pythonVersion } from "../../../model/coordinates.ts";
import { folderOf, treePath } from "../../../workspace/paths.ts";
import { type Contract, packageVersion } from "../../apis/api.ts";
import { modelsOf } from "../../documents/modelina.ts";
import { type Files, readFiles } from "../../files.ts";
import { importsGoogle, looseImports, renameFiles } from "../../proto/compile.ts";
import { bufGenerate } from "../../proto/generate.ts";
import type { Tool } from "../../tools/tool.ts";
import { folderById, type Job, type Language } from "../language.ts";
import { link, unlink } from "./link.ts";

const grpcioTools: Tool = {
  ...{ name: "grpcio-tools", registry: "pypi", package: "grpcio-tools" },
  ...{ version: "1.76.0", entry: "grpc_tools.protoc", isNative: true },
};
const openapiClient: Tool = {
  ...{ name: "openapi-python-client", registry: "pypi", package: "openapi-python-client" },
  ...{ version: "0.28.0", entry: "openapi_python_client" },
};

const packageFolder = ({ coordinates }: Contract): string => coordinates.python.import.replaceAll(".", "/");

/** The folders above the API's own have no `__init__.py`, which makes them a namespace that all APIs share. */
function withProject({ api, needs }: Job, files: Files, runtimes: readonly string[]): Files {
  const own = packageFolder(api);
  for (const folder of [own, ...[...files.keys()].map(folderOf)].filter((each) => each.startsWith(own)))
    if (!files.has(`${folder}/__init__.py`)) files.set(`${folder}/__init__.py`, "");
  files.set(`${own}/py.typed`, "");
  const beside = needs.map(
    ({ coordinates, version }) =>
      coordinates.python.distribution + (version ? `>=${pythonVersion(version)}` : ""),
  );
  const tops = [...new Set([...files.keys()].map((file) => file.replace(/\/.*/, "")))].sort();
  const list = (items: readonly string[]): string =>
    `[${items.map((item) => JSON.stringify(item)).join(", ")}]`;
  return files.set(
    "pyproject.toml",
    `[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"

[project]
name = "${api.coordinates.python.distribution}"
version = "${pythonVersion(packageVersion(api, ".dev0"))}"
description = "Generated from ${api.id}"
requires-python = ">=3.9"
dependencies = ${list([...runtimes, ...beside])}

[tool.hatch.build]
ignore-vcs = true
only-include = ${list(tops)}
dev-mode-dirs = ["."]
`,
  );
}

/** Generated code refuses to run on a runtime that is older than its generator, and says which that is. */
function runtimesOf(files: Files): string[] {
  const code = [...files.values()].join("\n");
  const protobuf = /^# Protobuf Python Version: ([\d.]+)/m.exec(code)?.[1];
  const grpc = /^GRPC_GENERATED_VERSION = '([\d.]+)'/m.exec(code)?.[1];
  const usesGrpc = /^import grpc$/m.test(code);
  return [
    `protobuf${protobuf ? `>=${protobuf}` : ""}`,
    ...(usesGrpc ? [`grpcio${grpc ? `>=${grpc}` : ""}`] : []),
  ];
}

export const python: Language = {
  name: "python",
  plugins: [
    { name: "protoc-gen-python", tool: grpcioTools, isBuiltIn: true, runs: "always" },
    { name: "protoc-gen-pyi", tool: grpcioTools, isBuiltIn: true, runs: "by default" },
    {
      name: "protoc-gen-grpc_python",
      tool: grpcioTools,
      isBuiltIn: true,
      isUnknownToBuf: true,
      runs: "for services",
    },
  ],
  mainTool: grpcioTools,
  openapiTools: [openapiClient],
  byProducts: ["**/__pycache__", "dist"],
  folderOf: folderById,
  link,
  unlink,

  packageOf({ coordinates, version }) {
    const name = coordinates.python.distribution;
    return { name, install: `pip install ${name}${version ? `==${pythonVersion(version)}` : ""}` };
  },

  async proto(job, schemas) {
    // protoc names a module after its file, and has no option for anything else.
    const shared = packageFolder(job.api).replace(/\/.*/, "/_shared");
    const names = new Map(
      schemas.files.map(({ descriptor, owner, kind, name }) => [
        descriptor.name,
        treePath(owner ? packageFolder(owner) : kind === "shared" ? shared : "", name),
      ]),
    );
    renameFiles(schemas.files, names);
    const files = await bufGenerate(job, python, schemas, [...schemas.own, ...looseImports(schemas)]);
    return withProject(job, files, [
      ...runtimesOf(files),
      ...(importsGoogle(schemas) ? ["googleapis-common-protos"] : []),
    ]);
  },

  async openapi(job, document) {
    await fs.writeFile(path.join(job.scratch, "settings.json"), JSON.stringify({ post_hooks: [] }));
    const flags = [`--path=${document}`, "--config=settings.json", "--meta=none", "--output-path=out"];
    // With this flag it still writes all that it can, and says what it left out.
    await job.run(openapiClient, ["generate", ...flags, "--fail-on-warning"]).catch((error: Error) => {
      if (!/\bWARNING\b|Warning\(s\)/.test(error.message) || /Error\(s\)|Traceback/.test(error.message))
        throw error;
      job.project.warnings.add(
        `Parts of ${job.api.id} have no Python code. ${error.message.replace(/^.*/, "").replace(/\s+/g, " ")}`,
      );
    });
    const files = await readFiles(path.join(job.scratch, "out"), packageFolder(job.api));
    return withProject(job, files, ["httpx>=0.23.0", "attrs>=22.2.0", "python-dateutil>=2.8.0"]);
  },

  async asyncapi(job, document) {
    const generator = "new modelina.PythonFileGenerator({ presets: [modelina.PYTHON_PYDANTIC_PRESET] })";
    const options = { packageName: job.api.coordinates.python.import };
    return withProject(job, await modelsOf(job, document, generator, options, packageFolder(job.api)), [
      "pydantic>=2",
    ]);
  },
};
