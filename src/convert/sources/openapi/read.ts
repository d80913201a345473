import { loadDocuments } from "../../../formats/documents/load.ts";
import { readPaths } from "../../../formats/openapi/read/endpoints.ts";
import { scalarText, Spec, text } from "../../../formats/openapi/read/spec.ts";
import type { Schema, Service } from "../../../idl/model.ts";
import { identifier, Names, pascalCase } from "../../../idl/names.ts";
import { child, isObject, type Located } from "../../../model/json.ts";
import type { SourceRequest } from "../../source.ts";
import { contextOf, roundTripWarn } from "../reading.ts";
import { methodOf } from "./methods.ts";
import { Types } from "./types.ts";

const leftOut = [
  "servers",
  "host",
  "basePath",
  "schemes",
  "security",
  "webhooks",
  "x-webhooks",
  "externalDocs",
];

/** Swagger 2.0 or OpenAPI 3. Each tag is a service, and each operation a method of its first tag. */
export async function readOpenApi(request: SourceRequest): Promise<Schema> {
  const { tree, path, warn } = request;
  const source = { tree, path, files: [path], reaches: [], toolFiles: [] };
  const spec = new Spec(await loadDocuments(source, contextOf(request)));
  const { root } = spec;
  const components = [
    ...spec
      .members(spec.isSwagger ? child(root, "definitions") : child(spec.get(root, "components"), "schemas"))
      .values(),
  ];
  const types = new Types(spec, components, warn);
  const lose = (at: Located, message: string): void => warn(types.placeOf(at), message);
  for (const key of leftOut) {
    const node = child(root, key);
    if (node) roundTripWarn(request, "openapi")(types.placeOf(node), `\`${key}\` is left out.`);
  }
  for (const component of components) types.use(component, "");

  const tags = new Map(spec.items(child(root, "tags")).map((tag) => [text(tag, "name"), tag]));
  const services = new Map<string | undefined, Service>();
  // Request types are named after methods, so a method's name is unique in the whole schema.
  const methods = new Names();
  for (const endpoint of readPaths(spec)) {
    const tag = scalarText(spec.items(child(endpoint.at, "tags"))[0]?.value);
    const declared = tag === undefined ? undefined : tags.get(tag);
    const service = services.get(tag) ?? {
      ...(declared ? types.notesOn(declared) : { at: types.placeOf(endpoint.at) }),
      name: types.scope.claim(identifier(`${pascalCase(tag ?? "Api").replace(/Service$/, "")}Service`)),
      namespace: "",
      methods: [],
    };
    if (tag !== undefined) service.openapi = { ...service.openapi, name: tag };
    services.set(tag, service);
    service.methods.push(methodOf({ spec, types, lose }, endpoint, methods));
  }

  const info = spec.get(root, "info");
  const { description, version, ...rest } = isObject(info?.value) ? info.value : {};
  return {
    source: path,
    version: scalarText(version),
    namespaces: [{ ...types.notesOn(root), name: "", doc: scalarText(description)?.trim(), info: rest }],
    declarations: types.declarations,
    services: [...services.values()],
  };
}
