import fs from "node:fs/promises";
import path from "node:path";
import { partsOfId } from "../../../model/coordinates.ts";
import { StewardError } from "../../../model/errors.ts";
import { folderOf, isWithin, treePath } from "../../../workspace/paths.ts";
import type { Contract } from "../../apis/api.ts";
import { modelsOf } from "../../documents/modelina.ts";
import type { Files } from "../../files.ts";
import { looseImports } from "../../proto/compile.ts";
import { bufGenerate, optionsOf } from "../../proto/generate.ts";
import type { Plugin } from "../../proto/plugins.ts";
import type { Tool } from "../../tools/tool.ts";
import type { Language } from "../language.ts";
import { withGoMod } from "./module.ts";

function goTool(path: string, version: string): Tool {
  return { name: path.slice(path.lastIndexOf("/") + 1), registry: "go", package: path, version };
}

function plugin(tool: Tool, runs?: Plugin["runs"]): Plugin {
  return { name: tool.name, tool, runs };
}

const protocGenGo = goTool("google.golang.org/protobuf/cmd/protoc-gen-go", "v1.36.12");
const oapiCodegen = goTool("github.com/oapi-codegen/oapi-codegen/v2/cmd/oapi-codegen", "v2.8.2");

/** `ledgerv1`, for the API's own folder. */
function packageName({ id }: Contract, folder = ""): string {
  const { name, line } = partsOfId(id);
  const word = folder ? path.posix.basename(folder) : name + line;
  return word
    .toLowerCase()
    .replace(/[^a-z\d]/g, "")
    .replace(/^(?=\d)/, "x");
}

/** The API's package, from its module's root. */
function packageFolder({ coordinates: { go } }: Contract): string {
  return go.import.slice(go.module.length + 1);
}

export const go: Language = {
  name: "go",
  plugins: [
    plugin(protocGenGo, "always"),
    plugin(goTool("google.golang.org/grpc/cmd/protoc-gen-go-grpc", "v1.6.1"), "for services"),
    plugin(goTool("connectrpc.com/connect/cmd/protoc-gen-connect-go", "v1.19.1")),
  ],
  mainTool: protocGenGo,
  openapiTools: [oapiCodegen],
  byProducts: ["go.sum"],

  folderOf({ id, version }) {
    const { line } = partsOfId(id);
    return /^v\d+$/.test(line) || !version ? `${folderOf(id)}@${version ?? line}` : `${id}@${version}`;
  },

  packageOf: ({ coordinates: { go }, version }) => ({
    name: go.module,
    install: `go get ${go.module}@${version ?? "latest"}`,
  }),

  async proto(job, schemas) {
    const { api, project } = job;
    const { module, import: root } = api.coordinates.go;
    const family = module.slice(0, module.lastIndexOf(`/${api.format}/`));
    // An import that says where its Go code is published is taken from there.
    const isUnpublished = (declared: string): boolean =>
      !/^[^/]+\.[a-z]+\//.test(declared) || isWithin(declared, family);
    const copied = looseImports(schemas).filter((file) => isUnpublished(optionsOf(file).goPackage));
    for (const file of schemas.files) {
      const [options, folder] = [optionsOf(file), folderOf(file.name)];
      const [declared = "", name] = options.goPackage.split(";");
      if (file.owner) {
        const canonical = treePath(file.owner.coordinates.go.import, folder);
        if (declared !== "" && declared !== canonical && !api.version && file.owner.id === api.id)
          project.warnings.add(
            `${file.name} has the go_package ${declared}, but its code is imported as ${canonical}. Correct the option, or \`repo\` or \`import_root\` in apx.yaml.`,
          );
        options.goPackage = `${canonical};${name ?? packageName(file.owner, folder)}`;
      } else if (copied.includes(file) || declared === "") {
        options.goPackage = `${treePath(root, "imports", folder)};${name ?? packageName(api, folder || "imports")}`;
      }
    }
    for (const { name } of copied)
      project.warnings.add(
        `${name} belongs to no API, so its Go code is copied into each module that imports it, and one program cannot use two of those. Move it into an API's folder.`,
      );

    const files: Files = new Map();
    for (const [file, content] of await bufGenerate(job, go, schemas, [...schemas.own, ...copied])) {
      if (file.endsWith(".go") && !isWithin(file, module))
        throw new StewardError(`A plugin wrote ${file}, which is outside the module ${module}.`);
      files.set(isWithin(file, module) ? file.slice(module.length + 1) : file, content);
    }
    return withGoMod(job, files);
  },

  async openapi(job, document) {
    const settings = {
      package: packageName(job.api),
      generate: { models: true, client: true },
      // The default, `Response`, gives a method's result the name of many a schema.
      "output-options": { "response-type-suffix": "HTTPResponse" },
    };
    await fs.writeFile(path.join(job.scratch, "settings.json"), JSON.stringify(settings));
    const code = await job.run(oapiCodegen, ["-config", "settings.json", document]);
    return withGoMod(job, new Map([[treePath(packageFolder(job.api), "client.gen.go"), code]]));
  },

  async asyncapi(job, document) {
    const generator = `new modelina.GoFileGenerator({
      presets: [{ preset: modelina.GO_COMMON_PRESET, options: { addJsonTag: true } }],
      processorOptions: { interpreter: { ignoreAdditionalProperties: true } },
    })`;
    const options = { packageName: packageName(job.api) };
    const models = await modelsOf(job, document, generator, options, packageFolder(job.api));
    // A file that is named after the model `Test` or `ImageLinux` would be left out of the build.
    return withGoMod(
      job,
      new Map([...models].map(([file, code]) => [file.replace(/\.go$/, "_model.go"), code])),
    );
  },
};
