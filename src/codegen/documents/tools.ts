import type { Tool } from "../tools/tool.ts";

export const asyncapiTool: Tool = {
  name: "modelina",
  registry: "npm",
  package: "@asyncapi/modelina",
  version: "5.10.1",
};

/** Most generators read only OpenAPI 3. */
export const swaggerTool: Tool = {
  name: "swagger2openapi",
  registry: "npm",
  package: "swagger2openapi",
  version: "7.0.8",
  entry: "swagger2openapi.js",
};
