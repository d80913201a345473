import type { Located } from "../../model/json.ts";
import type { Problem } from "../documents/lint/problem.ts";
import { walkObjects } from "../documents/walk.ts";
import { readBody, readMessages } from "./read/messages.ts";
import type { Spec } from "./read/spec.ts";

/** Redocly faults some things that AsyncAPI allows. Such a problem is dropped or softened. */
export function createAmender(spec: Spec): (problem: Problem) => Problem | undefined {
  const foreign = foreignSchemas(spec).map(({ file, pointer }) => `${file}#${pointer}/`);
  return (problem) => {
    const { rule, message, document, pointer } = problem;
    const isAllowed =
      foreign.some((prefix) => `${document.file}#${pointer}/`.startsWith(prefix)) ||
      // Names must differ within one list, and Redocly compares them across all lists.
      rule === "no-duplicated-tag-names" ||
      (pointer.endsWith("/address") && message.includes("got `null`")) ||
      (pointer.endsWith("/discriminator") && message.includes("got `string`"));
    if (isAllowed) return undefined;
    // Each binding has versions of its own, of which Redocly knows one.
    return /(\/b|B)indings\//.test(pointer) ? { ...problem, severity: "warning" } : problem;
  };
}

/** The schemas in Avro, Protobuf and the like, and all that they refer to: Redocly reads them as JSON Schema. */
function foreignSchemas(spec: Spec): Located[] {
  const components = spec.get(spec.root, "components");
  const channels = [...spec.items(spec.root, "channels"), ...spec.items(components, "channels")];
  const places = [components, ...channels].flatMap((owner) => [
    ...spec.items(owner, "messages"),
    ...["publish", "subscribe"].flatMap((key) => spec.member(spec.member(owner, key), "message") ?? []),
  ]);
  const bodies = [
    ...places
      .flatMap((place) => readMessages(spec, place))
      .flatMap(({ headers, payload }) => [headers, payload]),
    ...spec.items(components, "schemas").map((schema) => readBody(spec, schema)),
  ];
  const schemas = new Map<string, Located>();
  const add = (schema?: Located): unknown =>
    schema && schemas.set(`${schema.file}#${schema.pointer}`, schema);
  for (const { dialect, schema } of bodies) if (dialect !== "draft-07") add(schema);
  for (const schema of schemas.values()) {
    walkObjects(
      schema,
      "keywords",
      ({ $ref }, _, locate) => typeof $ref === "string" && add(spec.resolve($ref, locate())),
    );
  }
  return [...schemas.values()];
}
