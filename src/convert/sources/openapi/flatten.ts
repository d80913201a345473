import { addressOf, type Spec, valueOf } from "../../../formats/openapi/read/spec.ts";
import { child, escapePointer, isObject, type Located, stringifyJson } from "../../../model/json.ts";

/** A schema with its `$ref` and `allOf` merged into it. */
export interface Flat {
  /** The schema that gives it its shape, past those that only refer to another and add notes. */
  home: Located;
  /** Without `properties` and `required`. The outermost of two wins. */
  keywords: Map<string, Located>;
  properties: Map<string, Located>;
  required: Set<string>;
  /** Without null, as are `variants`. */
  types: string[];
  variants: Located[];
  isNullable: boolean;
}

const note =
  /^(x-.*|title|description|deprecated|default|examples?|nullable|(read|write)Only|externalDocs|type)$/;

export function flatten(spec: Spec, schema: Located, warn: (at: Located, message: string) => void): Flat {
  const flat: Flat = {
    home: schema,
    keywords: new Map(),
    properties: new Map(),
    required: new Set(),
    types: [],
    variants: [],
    isNullable: false,
  };
  const seen = new Set<unknown>();
  const add = (node: Located): void => {
    if (node.value === false) warn(node, "A schema that accepts nothing becomes any value.");
    if (!isObject(node.value) || seen.has(node.value)) return;
    seen.add(node.value);
    const { $ref } = node.value;
    const target = typeof $ref === "string" ? spec.resolve($ref, node) : undefined;
    const parts = [...(target ? [target] : []), ...spec.items(child(node, "allOf"))];
    // Before 3.1, whatever stands beside a `$ref` is ignored.
    const keys = target && /^(swagger|openapi-3\.0)/.test(spec.dialect) ? [] : Object.keys(node.value);
    let hasShape = false;
    for (const key of keys.filter((it) => it !== "$ref" && it !== "allOf")) {
      const member = child(node, key) as Located;
      const variants = /^(one|any)Of$/.test(key) ? spec.items(member) : undefined;
      const real = variants?.filter((variant) => !isNull(spec.follow(variant)));
      if (real && real.length !== variants?.length) flat.isNullable = true;
      if (real?.length === 1) parts.push(...real);
      else {
        hasShape ||= !note.test(key);
        if (real && flat.variants.length === 0) flat.variants = real;
        merge(spec, flat, key, member, warn);
      }
    }
    const shaped = parts.filter(({ value }) =>
      Object.keys(value ?? {}).some((key) => key === "type" || !note.test(key)),
    );
    if (flat.home === node && !hasShape && shaped.length === 1) flat.home = shaped[0] as Located;
    parts.forEach(add);
  };
  add(schema);
  const value = (key: string): unknown => flat.keywords.get(key)?.value;
  const types = [value("type") ?? []].flat().map(String);
  flat.types = types.filter((type) => type !== "null");
  flat.isNullable ||= types.includes("null") || value("nullable") === true || value("x-nullable") === true;
  return flat;
}

function merge(
  spec: Spec,
  flat: Flat,
  key: string,
  member: Located,
  warn: (at: Located, message: string) => void,
): void {
  const keep = (map: Map<string, Located>, name: string, node: Located): void => {
    const first = map.get(name);
    if (!first) map.set(name, node);
    else if (stringifyJson(first.value) === stringifyJson(node.value)) return;
    else if (map === flat.properties || name === "items") map.set(name, both(spec, first, node));
    else if (name === "type" || !note.test(name))
      warn(first, `The parts of a schema differ in \`${name}\`, and only the first is kept.`);
  };
  if (key === "properties")
    for (const [name, node] of spec.members(member)) keep(flat.properties, name, node);
  else if (key === "required") for (const { value } of spec.items(member)) flat.required.add(String(value));
  else keep(flat.keywords, key, member);
}

/** The schema that asks for what two do, at the place of the first. */
function both(spec: Spec, first: Located, second: Located): Located {
  const value = {
    description: valueOf(first, "description") ?? valueOf(second, "description"),
    allOf: [spec.adopt(first), spec.adopt(second)],
  };
  return { value, file: first.file, pointer: `${first.pointer}/${escapePointer(addressOf(second))}` };
}

function isNull(schema: Located | undefined): boolean {
  return valueOf(schema, "type") === "null" || stringifyJson(valueOf(schema, "enum")) === "[null]";
}
