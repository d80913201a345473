import * as z from "zod";
import { expected, optional, text, texts, versionField } from "./apx-fields.ts";

const plugin = z.object({
  name: z.string().describe("The plugin, such as protoc-gen-go."),
  version: expected(z.string(), "The plugin's version."),
});

export const languageTarget = z.object({
  enabled: optional(z.boolean(), "Whether the APIs are published for this language. Default: false."),
  tool: text("The generator, such as grpcio-tools."),
  version: text("The generator's version."),
  plugins: optional(z.array(plugin), "The protobuf plugins that generate this language."),
});

const pinnedTool = z.object({ version: text("The version that APX runs.") });

export const tools = z.object({
  buf: optional(z.object({ version: optional(versionField, "The version of buf that runs.") }), "buf."),
  oasdiff: optional(pinnedTool, "oasdiff."),
  spectral: optional(pinnedTool, "Spectral."),
  avrotool: optional(pinnedTool, "Avro's tools."),
});

export const execution = z
  .object({
    mode: optional(z.enum(["local", "container"]), "Where buf runs. Default: local."),
    container_image: text("The image in which buf runs, where the mode is container."),
  })
  .refine(({ mode, container_image }) => mode !== "container" || container_image !== undefined, {
    path: ["mode"],
    message: "is container, which needs an image. Set `execution.container_image`, or the mode local",
  });

export const clientTarget = z.object({
  name: text("What the client is called."),
  generator: text("The generator that makes it."),
  scope: text("Its npm scope."),
  package: text("Its package's name."),
  spec: text("The OpenAPI document that it is made from."),
  output: text("The folder that it is written to."),
  from: text("The dependency whose document it is made from."),
});

export const clientVerification = z.object({
  generators: texts("The generators whose clients must compile."),
  warn_only: optional(z.boolean(), "Whether a client that does not compile is only a warning."),
});
