// Generated specs, and rewrites that keep their meaning.
import fc from "fast-check";
import { document, integer, list, object, string } from "./support.ts";

const some = <Value>(keys: string[], value: fc.Arbitrary<Value>, minKeys = 0) =>
  fc.dictionary(fc.constantFrom(...keys), value, { minKeys, maxKeys: 2, noNullPrototype: true });

const simple = fc.constantFrom<object>(
  string,
  integer,
  list,
  { ...string, enum: ["a", "b"] },
  { ...string, nullable: true },
);
const schema = fc.oneof(
  simple,
  some(["id", "name", "description"], simple, 1).map((properties) =>
    object(properties, Object.keys(properties)[0]!),
  ),
);
const field = fc.record({ schema: simple, required: fc.boolean() });
const encoding = fc.constant({ id: { contentType: "text/plain", explode: true } });
const content = some(
  ["application/json", "text/csv", "multipart/form-data"],
  fc.record({ schema, encoding }),
  1,
);
const response = fc.record({ content, headers: some(["ETag", "X-Left"], field) }, { requiredKeys: [] });
const exchange = {
  parameters: some(["query a", "query b", "header X-Dock", "cookie c"], field).map((fields) =>
    Object.entries(fields).map(([key, rest]) => ({
      in: key.split(" ")[0],
      name: key.split(" ")[1],
      ...rest,
    })),
  ),
  requestBody: fc.record({ content, required: fc.boolean() }),
  responses: some(["200", "201", "4XX", "default"], response, 1),
};
const operation = fc.record(
  {
    ...exchange,
    security: fc.constantFrom<object[]>([], [{ key: [] }], [{ oauth: ["read", "write"] }, { key: [] }]),
    callbacks: some(["done"], some(["{$request.query.a}"], fc.record({ post: fc.record(exchange) }), 1)),
  },
  { requiredKeys: ["parameters", "responses"] },
);

export const specs: fc.Arbitrary<any> = some(
  ["/crates", "/crates/{id}", "/docks/{id}/crates"],
  some(["get", "post", "put"], operation, 1),
  1,
).map((paths) => {
  const spec: any = document(paths, {
    openapi: "3.0.3",
    servers: [
      {
        url: "https://{region}.example.com/v1",
        variables: { region: { default: "eu", enum: ["eu", "us"] } },
      },
    ],
    security: [{ key: [] }],
    components: {
      securitySchemes: {
        key: { type: "apiKey", in: "header", name: "X-Key" },
        oauth: {
          type: "oauth2",
          flows: { clientCredentials: { tokenUrl: "/token", scopes: { read: "", write: "" } } },
        },
      },
    },
  });
  const copy = JSON.parse(JSON.stringify(spec));
  for (const [path, item] of Object.entries<any>(copy.paths)) {
    if (path.includes("{id}"))
      item.parameters = [{ name: "id", in: "path", required: true, schema: { ...integer } }];
  }
  return copy;
});

export type Rewrite = (spec: any) => any;

/** Replaces each value, innermost first. */
function edit(spec: any, change: (value: any, key: string) => any) {
  return JSON.parse(JSON.stringify(spec), (key, value) => change(value, key) ?? value);
}

const respell =
  (...pairs: [string, string][]): Rewrite =>
  (spec) =>
    JSON.parse(pairs.reduce((text, [from, to]) => text.replaceAll(from, to), JSON.stringify(spec)));

const operationsOf = (item: any) => ["get", "post", "put"].flatMap((method) => item[method] ?? []);

/** In an order in which any of them can follow any earlier one. */
export const rewrites: Record<string, Rewrite> = {
  "rename a path variable": respell(["{id}", "{ref}"], ['"name":"id"', '"name":"ref"']),
  "rename a security scheme": respell(['"key":', '"token":']),
  "respell headers and media types": respell(
    ["X-Dock", "x-dock"],
    ["ETag", "ETAG"],
    ["application/json", "application/json; charset=utf-8"],
  ),
  "push what is shared down to the operations": (spec) => {
    for (const item of Object.values<any>(spec.paths)) {
      for (const one of operationsOf(item)) {
        one.parameters.push(...(item.parameters ?? []));
        one.security ??= spec.security;
      }
      delete item.parameters;
    }
    return { ...spec, security: undefined };
  },
  "move the base path into the paths": (spec) => ({
    ...spec,
    servers: [{ url: "https://eu.example.com" }, { url: "https://us.example.com" }],
    paths: Object.fromEntries(Object.entries(spec.paths).map(([path, item]) => [`/v1${path}`, item])),
  }),
  "write out the default styles": (spec) =>
    edit(spec, (value) => (value.in === "query" ? { ...value, style: "form", explode: true } : value)),
  "upgrade to 3.1": (spec) =>
    edit({ ...spec, openapi: "3.1.0" }, (value) => (value.nullable ? { type: [value.type, "null"] } : value)),
  "split into allOf": (spec) =>
    edit(spec, (value) =>
      value.properties ? { allOf: [{ ...value, required: undefined }, { required: value.required }] } : value,
    ),
  "reverse every order": (spec) =>
    edit(spec, (value) => {
      if (Array.isArray(value)) return value.toReversed();
      return typeof value === "object" ? Object.fromEntries(Object.entries(value).toReversed()) : value;
    }),
  "move everything into components": (spec) => {
    const hoist = (kind: string, value: object) => {
      const group = (spec.components[kind] ??= {});
      const name = `n${Object.keys(group).length}`;
      group[name] = value;
      return { $ref: `#/components/${kind}/${name}` };
    };
    const paths = edit(spec.paths, (value, key) => {
      if (key === "schema") return hoist("schemas", value);
      if (key === "requestBody") return hoist("requestBodies", value);
      if (key === "done") return hoist("callbacks", value);
      if (key.startsWith("/")) return hoist("pathItems", value);
      if (/^(20\d|4XX|default)$/.test(key)) return hoist("responses", value);
      return value.in ? hoist("parameters", value) : value;
    });
    return { ...spec, paths };
  },
};
