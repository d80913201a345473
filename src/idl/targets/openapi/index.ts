import { stringify } from "yaml";
import { escapePointer, stringifyJson } from "../../../model/json.ts";
import { parseDocument } from "../../../workspace/document.ts";
import { docFor, seenBy } from "../../lookup.ts";
import type { Place, Schema } from "../../model.ts";
import { withFieldsAsMethods } from "../../fields-as-methods.ts";
import { banner, type TargetContext, type TracedFile } from "../../target.ts";
import { JsonSchemas } from "../json-schemas.ts";
import { Paths } from "./paths.ts";

export function generate(source: Schema, { warn, options }: TargetContext): TracedFile[] {
  const { version = "3.0.3", filename: path = "openapi.yaml" } = options;
  const schema = withFieldsAsMethods(seenBy(source, "openapi"));
  const schemas = new JsonSchemas(schema, version.startsWith("3.0") ? "openapi-3.0" : "openapi-3.1", warn);
  const paths = new Paths(schemas, schema.requests, warn);
  for (const service of schema.services) paths.add(service);
  const [main] = schema.namespaces;
  const fromAll = (pick: (namespace: Schema["namespaces"][number]) => object | undefined): object =>
    Object.assign({}, ...schema.namespaces.map(pick).reverse()) as object;
  const info = {
    title: main?.name || "API",
    description: main && docFor(main, "openapi"),
    version: schema.version ?? "1.0.0",
    ...fromAll((namespace) => namespace.info),
  };
  const definitions = {
    ...schemas.definitions(schema.declarations.filter((type) => !schema.requests.has(type))),
    ...paths.definitions,
  };
  const document = {
    openapi: version,
    info: { ...info, title: String(info.title), version: String(info.version) },
    ...fromAll((namespace) => namespace.openapi?.extensions),
    tags: paths.tags.size > 0 ? [...paths.tags.values()] : undefined,
    paths: Object.fromEntries(paths.items),
    components: { schemas: definitions },
  };
  // Quoted so that a reader of YAML 1.1 does not take `NO` for a boolean.
  const yaml = (): string =>
    stringify(document, { aliasDuplicateObjects: false, lineWidth: 0, compat: "yaml-1.1" });
  const content = /\.json$/i.test(path)
    ? `${stringifyJson(document, 2)}\n`
    : `# ${banner(schema.source)}\n${yaml()}`;
  return [{ path, content, origins: () => originsOf(document, schemas.origins, { path, content }) }];
}

async function originsOf(
  document: object,
  marks: JsonSchemas["origins"],
  { path, content }: TracedFile,
): Promise<(Place | undefined)[]> {
  const { lineOf } = await parseDocument(path, content);
  const origins: (Place | undefined)[] = [];
  const visit = (value: unknown, pointer: string, outer: Place | undefined): void => {
    const mark = typeof value === "object" && value !== null ? marks.get(value) : undefined;
    const own = mark && !Array.isArray(mark) ? mark : outer;
    origins[lineOf(pointer) - 1] = own;
    if (typeof value !== "object" || value === null) return;
    for (const [key, item] of Object.entries(value)) {
      if (item !== undefined)
        visit(item, `${pointer}/${escapePointer(key)}`, Array.isArray(mark) ? mark[Number(key)] : own);
    }
  };
  visit(document, "", undefined);
  return origins;
}
