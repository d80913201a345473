import path from "node:path";
import { isFieldSet } from "@bufbuild/protobuf";
import { Edition, FileOptionsSchema } from "@bufbuild/protobuf/wkt";
import { folderOf } from "../../../workspace/paths.ts";
import { type Contract, packageVersion } from "../../apis/api.ts";
import { modelsOf } from "../../documents/modelina.ts";
import { type Files, readFiles } from "../../files.ts";
import { importsGoogle, looseImports } from "../../proto/compile.ts";
import { bufGenerate, optionsOf } from "../../proto/generate.ts";
import type { Tool } from "../../tools/tool.ts";
import { folderById, type Job, type Language } from "../language.ts";
import { link, unlink } from "./link.ts";

function mavenTool(artifact: string, version: string, isNative: boolean): Tool {
  return {
    name: artifact.replace(/.*:|-cli$/g, ""),
    registry: "maven",
    package: artifact,
    version,
    isNative,
  };
}

const protoc = mavenTool("com.google.protobuf:protoc", "4.36.2", true);
const grpcJava = mavenTool("io.grpc:protoc-gen-grpc-java", "1.83.1", true);
const openapiGenerator = mavenTool("org.openapitools:openapi-generator-cli", "7.27.0", false);
const jackson = ["core:jackson-databind", "datatype:jackson-datatype-jsr310"].map(
  (name) => `com.fasterxml.jackson.${name}:2.21.9`,
);
const sources = "src/main/java";

function artifactOf(api: Contract): string {
  const { group, artifact } = api.coordinates.maven;
  return `${group}:${artifact}:${packageVersion(api, "-SNAPSHOT")}`;
}

function withPom({ api, needs }: Job, files: Files, runtimes: readonly string[]): Files {
  const elements = (artifact: string, indent: string): string =>
    ["groupId", "artifactId", "version"]
      .map((name, index) => `${indent}<${name}>${artifact.split(":")[index]}</${name}>\n`)
      .join("");
  const dependencies = [...runtimes, ...needs.map(artifactOf)].map(
    (artifact) => `    <dependency>\n${elements(artifact, "      ")}    </dependency>\n`,
  );
  return files.set(
    "pom.xml",
    `<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
${elements(artifactOf(api), "  ")}  <description>Generated from ${api.id}</description>
  <properties>
    <maven.compiler.source>11</maven.compiler.source>
    <maven.compiler.target>11</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>
  <dependencies>
${dependencies.join("")}  </dependencies>
</project>
`,
  );
}

export const java: Language = {
  name: "java",
  plugins: [
    { name: "protoc-gen-java", tool: protoc, isBuiltIn: true, runs: "always" },
    { name: grpcJava.name, tool: grpcJava, options: ["@generated=omit"], runs: "for services" },
  ],
  mainTool: protoc,
  openapiTools: [openapiGenerator],
  byProducts: ["target"],
  folderOf: folderById,
  link,
  unlink,

  packageOf(api) {
    const { group, artifact } = api.coordinates.maven;
    const name = `${group}:${artifact}`;
    return {
      name,
      install: `mvn dependency:get -Dartifact=${name}:${api.version?.replace(/^v/, "") ?? "RELEASE"}`,
    };
  },

  async proto(job, schemas) {
    for (const file of schemas.files) {
      const options = optionsOf(file);
      // A file that names its Java package has settled its classes' names.
      if (!file.owner || options.javaPackage) continue;
      const below = folderOf(file.name).split("/").filter(Boolean);
      options.javaPackage = [file.owner.coordinates.maven.package, ...below].join(".").replaceAll("-", "_");
      const isStated = isFieldSet(options, FileOptionsSchema.field.javaMultipleFiles);
      if (!isStated && file.descriptor.edition < Edition.EDITION_2024) options.javaMultipleFiles = true;
    }
    const generated = await bufGenerate(job, java, schemas, [...schemas.own, ...looseImports(schemas)]);
    const files: Files = new Map([...generated].map(([file, code]) => [`${sources}/${file}`, code]));
    const code = [...files.values()].join("\n");
    const grpc = code.includes("io.grpc.") ? ["grpc-protobuf", "grpc-stub"] : [];
    return withPom(job, files, [
      `com.google.protobuf:protobuf-java:${/^\/\/ Protobuf Java Version: ([\d.]+)/m.exec(code)?.[1] ?? protoc.version}`,
      ...grpc.map((name) => `io.grpc:${name}:${job.versions.get(grpcJava.name) ?? grpcJava.version}`),
      ...(importsGoogle(schemas) ? ["com.google.api.grpc:proto-google-common-protos:2.63.1"] : []),
    ]);
  },

  async openapi(job, document) {
    const root = job.api.coordinates.maven.package;
    const properties = "hideGenerationTimestamp=true,openApiNullable=false,useJakartaEe=true";
    await job.run(openapiGenerator, [
      ...["generate", "--generator-name=java", "--library=native", "--skip-validate-spec"],
      ...[`--input-spec=${document}`, "--output=out", `--additional-properties=${properties}`],
      ...[`--invoker-package=${root}`, `--api-package=${root}.api`, `--model-package=${root}.model`],
    ]);
    const files = await readFiles(path.join(job.scratch, "out", sources), sources);
    const sendsForms = [...files.values()].some((code) => code.includes("org.apache.http"));
    return withPom(job, files, [
      ...jackson,
      "jakarta.annotation:jakarta.annotation-api:2.1.1",
      ...(sendsForms ? ["org.apache.httpcomponents:httpmime:4.5.14"] : []),
    ]);
  },

  async asyncapi(job, document) {
    const packageName = job.api.coordinates.maven.package;
    const generator = "new modelina.JavaFileGenerator({ presets: [modelina.JAVA_JACKSON_PRESET] })";
    const folder = `${sources}/${packageName.replaceAll(".", "/")}`;
    return withPom(job, await modelsOf(job, document, generator, { packageName }, folder), jackson);
  },
};
