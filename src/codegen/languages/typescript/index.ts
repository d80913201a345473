import fs from "node:fs/promises";
import path from "node:path";
import { packageVersion } from "../../apis/api.ts";
import { modelsOf } from "../../documents/modelina.ts";
import type { Files } from "../../files.ts";
import { bufGenerate } from "../../proto/generate.ts";
import type { Tool } from "../../tools/tool.ts";
import { folderById, type Job, type Language } from "../language.ts";
import { link, unlink } from "./link.ts";

const protocGenEs: Tool = {
  ...{ name: "protoc-gen-es", registry: "npm", package: "@bufbuild/protoc-gen-es" },
  ...{ version: "2.11.0", entry: "bin/protoc-gen-es" },
};
const openapiTypescript: Tool = {
  ...{ name: "openapi-typescript", registry: "npm", package: "openapi-typescript" },
  ...{ version: "7.13.0", entry: "bin/cli.js" },
};

/** JavaScript with declarations, so that the package needs no build. */
function withManifest(
  { api }: Job,
  files: Files,
  [code, types]: [string, string],
  dependencies: object,
): Files {
  const manifest = {
    name: api.coordinates.npm.package,
    version: packageVersion(api, "-dev"),
    description: `Generated from ${api.id}`,
    type: "module",
    sideEffects: false,
    main: "./index.js",
    types: "./index.d.ts",
    exports: { ".": { types: "./index.d.ts", default: "./index.js" }, "./*": "./*" },
    files: ["**/*.js", "**/*.ts"],
    dependencies,
  };
  return files
    .set("index.js", code)
    .set("index.d.ts", types)
    .set("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
}

const reExports = (modules: readonly string[]): string =>
  modules.map((file) => `export * from "./${file}.js";\n`).join("");

export const typescript: Language = {
  name: "typescript",
  plugins: [
    {
      name: protocGenEs.name,
      tool: protocGenEs,
      options: ["target=js+dts", "import_extension=js"],
      runs: "by default",
    },
  ],
  mainTool: protocGenEs,
  openapiTools: [openapiTypescript],
  copiesImports: true,
  byProducts: ["node_modules"],
  folderOf: folderById,
  link,
  unlink,

  packageOf({ coordinates, version }) {
    const name = coordinates.npm.package;
    return { name, install: `npm install ${name}${version ? `@${version.replace(/^v/, "")}` : ""}` };
  },

  async proto(job, schemas) {
    const files = await bufGenerate(
      job,
      typescript,
      schemas,
      schemas.files.filter(({ kind }) => kind !== "runtime"),
    );
    // A folder below the API's own is another protobuf package, whose names may be the same.
    const modules = schemas.own
      .filter(({ name }) => !name.includes("/"))
      .flatMap(({ descriptor }) => ["_pb", ""].map((ending) => descriptor.name.replace(/\.proto$/i, ending)))
      .filter((module) => files.has(`${module}.js`));
    const version = job.versions.get(protocGenEs.name);
    const index = reExports(modules.sort()) || "export {};\n";
    return withManifest(job, files, [index, index], version ? { "@bufbuild/protobuf": `^${version}` } : {});
  },

  async openapi(job, document) {
    // A property with a default may still be left out of a request.
    await job.run(openapiTypescript, [document, "--output", "schema.d.ts", "--default-non-nullable=false"]);
    const files: Files = new Map([["schema.d.ts", await fs.readFile(path.join(job.scratch, "schema.d.ts"))]]);
    const types = `import type { Client, ClientOptions } from "openapi-fetch";
import type { paths } from "./schema.js";

export type { components, operations, paths, webhooks } from "./schema.js";
export declare function createClient(options?: ClientOptions): Client<paths>;
`;
    const code = 'export { default as createClient } from "openapi-fetch";\n';
    return withManifest(job, files, [code, types], { "openapi-fetch": "^0.17.0" });
  },

  async asyncapi(job, document) {
    const generator = `new modelina.TypeScriptFileGenerator({
      modelType: "interface", enumType: "union", mapType: "record", rawPropertyNames: true, moduleSystem: "ESM",
      processorOptions: { interpreter: { ignoreAdditionalProperties: true } },
    })`;
    const models = await modelsOf(job, document, generator, { exportType: "named" }, "");
    const files: Files = new Map();
    // Modelina's imports have no ending, which an ES module needs.
    for (const [file, code] of models)
      files.set(file.replace(/\.ts$/, ".d.ts"), String(code).replace(/(?<=from '\.\/[^']+)'/g, ".js'"));
    const types = reExports([...models.keys()].map((file) => file.replace(/\.ts$/, "")));
    return withManifest(job, files, ["export {};\n", types], {});
  },
};
