// Made-up OpenAPI descriptions of any size. `isNew` gives the version with the breaks.

const named = (index) => ({ $ref: `#/components/schemas/Thing${index}` });

function specOf(count, schemaAt) {
  const indexes = Array.from({ length: count }, (_, index) => index);
  const operation = (index) => {
    const content = { "application/json": { schema: named(index) } };
    const responses = { 200: { description: "The thing.", content }, 400: { description: "Not valid." } };
    return { operationId: `put${index}`, summary: "Save a thing", requestBody: { content }, responses };
  };
  return {
    openapi: "3.1.0",
    info: { title: "Things", version: "1.0.0" },
    servers: [{ url: "https://things.acme.test" }],
    paths: Object.fromEntries(indexes.map((index) => [`/things${index}`, { put: operation(index) }])),
    components: { schemas: Object.fromEntries(indexes.map((index) => [`Thing${index}`, schemaAt(index)])) },
  };
}

function thing(isTightened, links) {
  const properties = {
    name: { type: "string", description: "What people call it.", maxLength: isTightened ? 40 : 80 },
    count: { type: "integer", minimum: 0 },
    state: { type: "string", enum: ["open", "closed"] },
    ...Object.fromEntries(links.map((link, index) => [`link${index}`, link])),
  };
  return { type: "object", required: ["name"], properties };
}

/** One operation and one schema for each of `count`, in a tree. One schema in a hundred has a break. */
export function treeSpec(count, isNew) {
  return specOf(count, (index) => {
    const children = [index * 4 + 1, index * 4 + 2, index * 4 + 3, index * 4 + 4];
    return thing(isNew && index % 100 === 0, children.filter((child) => child < count).map(named));
  });
}

/** Each schema refers to twenty others, some through a union, so that the one break reaches every operation. */
export function denseSpec(count, isNew) {
  return specOf(count, (index) => {
    const links = Array.from({ length: 20 }, (_, link) => {
      const target = named((index * 7 + link * 31 + 1) % count);
      return link % 10 === 9 ? { oneOf: [target, named((index + link) % count)] } : target;
    });
    return thing(isNew && index === 0, links);
  });
}
