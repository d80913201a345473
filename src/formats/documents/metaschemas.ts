/** A metaschema of json-schema.org, from Ajv's copies: a schema that describes schemas needs no network. */
export async function findMetaschema(address: string): Promise<unknown> {
  const id = address.replace(/^https(?=.*draft-0)/, "http");
  if (id === "http://json-schema.org/draft-06/schema") {
    return (await import("ajv/dist/refs/json-schema-draft-06.json", { with: { type: "json" } })).default;
  }
  const ajv = id.includes("/2020-12/")
    ? new (await import("ajv/dist/2020.js")).Ajv2020()
    : id.includes("/2019-09/")
      ? new (await import("ajv/dist/2019.js")).Ajv2019()
      : id.includes("/draft-04/")
        ? new (await import("ajv-draft-04")).default.default()
        : new (await import("ajv")).Ajv();
  return ajv.schemas[id]?.schema;
}
