// Restates a schema as it is written, not its normal form, in the 2020-12 that Ajv speaks. It leaves out
// what the payload does not reach, so that a huge specification costs no more than a small one.
import { child, isObject, type JsonObject, type Located, withoutBigints } from "../../model/json.ts";
import { Undecided } from "../constraints.ts";
import { isNullable, referenceKeywords } from "../read/dialects.ts";
import { entriesAt, listAt, type SchemaDocument, type Written } from "../read/document.ts";
import { namesIn, declaredTypes } from "../values.ts";

const maxSchemas = 3000;
const copiedKeywords = [
  ...["enum", "const", "multipleOf", "minimum", "maximum", "minLength", "maxLength", "pattern", "format"],
  ...["minItems", "maxItems", "uniqueItems", "minContains", "maxContains", "minProperties", "maxProperties"],
];

export function translate(
  document: SchemaDocument,
  root: Located | undefined,
  payload: unknown,
): JsonObject | boolean {
  let count = 0;

  /** `values` are all that the schema will be asked about. */
  function schemaFor(
    written: Written,
    values: unknown[],
    inherited: readonly string[],
  ): JsonObject | boolean {
    const { at, dialect } = written;
    const raw = at.value;
    if (values.length === 0 || !isObject(raw)) return raw !== false;
    if (++count > maxSchemas) throw new Undecided("the schema is too large to compile");
    const hidden = [...inherited, ...document.hiddenProperties(written)];
    const references = referenceKeywords
      .filter((keyword) => keyword in raw)
      .map((keyword) => {
        const target = document.follow(written, keyword);
        if (!target) throw new Undecided("a reference leads nowhere");
        return schemaFor(target, values, hidden);
      });
    if (document.isBareReference(written)) return references[0] ?? true;
    const inPlace = (part: Located): JsonObject | boolean =>
      schemaFor(document.enter(part, dialect), values, hidden);
    const member = (part: Located, reached: unknown[]): JsonObject | boolean =>
      schemaFor(document.enter(part, dialect), reached, []);
    const nullable = isNullable(raw, dialect);
    const applicators = applicatorsOf(at, references, hidden, inPlace);
    return {
      ...scalarsOf(raw, nullable),
      ...arrayOf(
        at,
        values.filter((value) => Array.isArray(value)),
        member,
      ),
      ...objectOf(at, values.filter(isObject), hidden, member),
      ...(nullable && Object.keys(applicators).length > 0
        ? { anyOf: [{ type: "null" }, applicators] }
        : applicators),
    };
  }

  return root ? schemaFor(document.enter(root), [payload], []) : true;
}

type Member = (part: Located, reached: unknown[]) => unknown;

function present(at: Located, keywords: string[], make: (part: Located) => unknown): JsonObject {
  return Object.fromEntries(
    keywords.flatMap((keyword) =>
      child(at, keyword) ? [[keyword, make(child(at, keyword) as Located)]] : [],
    ),
  );
}

function scalarsOf(raw: JsonObject, nullable: boolean): JsonObject {
  const schema = Object.fromEntries(
    copiedKeywords
      .filter((keyword) => keyword in raw)
      .map((keyword) => [keyword, withoutBigints(raw[keyword])]),
  );
  const types = declaredTypes(raw.type);
  // A type that does not exist is for lint to report, and would keep Ajv from judging the rest.
  if (types) schema.type = nullable ? [...types, "null"] : types;
  for (const [exclusive, inclusive] of [
    ["exclusiveMinimum", "minimum"],
    ["exclusiveMaximum", "maximum"],
  ] as const) {
    const limit = raw[exclusive] === true ? schema[inclusive] : withoutBigints(raw[exclusive]);
    if (typeof limit === "number") schema[exclusive] = limit;
  }
  return schema;
}

function applicatorsOf(
  at: Located,
  references: unknown[],
  hidden: readonly string[],
  inPlace: (part: Located) => unknown,
): JsonObject {
  const dependencies = ["dependencies", "dependentRequired", "dependentSchemas"].flatMap((keyword) =>
    entriesAt(at, keyword).map(([name, part]) =>
      Array.isArray(part.value)
        ? { dependentRequired: { [name]: part.value.filter((each) => !hidden.includes(each)) } }
        : { dependentSchemas: { [name]: inPlace(part) } },
    ),
  );
  const lists = {
    allOf: [...references, ...listAt(at, "allOf").map(inPlace), ...dependencies],
    anyOf: listAt(at, "anyOf").map(inPlace),
    oneOf: listAt(at, "oneOf").map(inPlace),
  };
  return {
    ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
    ...present(at, ["not", "if", "then", "else"], inPlace),
  };
}

function arrayOf(at: Located, arrays: unknown[][], member: Member): JsonObject {
  if (arrays.length === 0) return {};
  const items = [...new Set(arrays.flat())];
  const isOldTuple = Array.isArray(child(at, "items")?.value);
  const tuple = listAt(at, isOldTuple ? "items" : "prefixItems");
  const tail = child(at, isOldTuple ? "additionalItems" : "items");
  return {
    ...(tuple.length > 0 && {
      prefixItems: tuple.map((part, index) =>
        member(
          part,
          arrays.flatMap((array) => array.slice(index, index + 1)),
        ),
      ),
    }),
    ...(tail && { items: member(tail, items) }),
    ...present(at, ["contains", "unevaluatedItems"], (part) => member(part, items)),
  };
}

function objectOf(at: Located, objects: JsonObject[], hidden: readonly string[], member: Member): JsonObject {
  if (objects.length === 0) return {};
  const valuesOf = (wanted: (name: string) => boolean): unknown[] =>
    objects.flatMap((object) =>
      Object.keys(object)
        .filter(wanted)
        .map((name) => object[name]),
    );
  const names = objects.flatMap((object) => Object.keys(object));
  const properties = entriesAt(at, "properties").filter(
    ([name]) => names.includes(name) && !hidden.includes(name),
  );
  const undeclared = valuesOf((name) => !properties.some(([declared]) => declared === name));
  const required = child(at, "required")?.value;
  return {
    properties: Object.fromEntries(
      properties.map(([name, part]) => [
        name,
        member(
          part,
          valuesOf((each) => each === name),
        ),
      ]),
    ),
    patternProperties: Object.fromEntries(
      entriesAt(at, "patternProperties").map(([pattern, part]) => [
        pattern,
        member(
          part,
          valuesOf(() => true),
        ),
      ]),
    ),
    ...present(at, ["additionalProperties", "unevaluatedProperties"], (part) => member(part, undeclared)),
    ...present(at, ["propertyNames"], (part) => member(part, names)),
    ...(Array.isArray(required) && {
      required: namesIn(required).filter((name) => !hidden.includes(name)),
    }),
  };
}
