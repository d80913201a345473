import { SchemaError } from "../../model/errors.ts";
import { isObject } from "../../model/json.ts";
import { didYouMean } from "../../model/suggest.ts";
import type {
  Audience,
  Declaration,
  Element,
  Field,
  Method,
  Namespace,
  Operation,
  Protocol,
  Schema,
} from "../model.ts";
import { type Annotation, readOptions } from "./annotation-syntax.ts";
import { type Scope, typeMuxAnnotations } from "./annotations.ts";
import { constraintsFrom, valueOfType } from "./values.ts";

interface Annotated {
  element: Element;
  scope: Scope;
  namespace?: Namespace;
  schema: Schema;
  declarations: ReadonlyMap<string, Declaration>;
}

const audiences: readonly Audience[] = ["graphql", "proto", "openapi", "go"];
const audienceAliases = new Map([
  ["protobuf", "proto"],
  ["golang", "go"],
  ["jsonschema", "openapi"],
]);
export const verbs = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];
const known = new Map(
  typeMuxAnnotations.flatMap((info) =>
    [info.name, ...(info.alias ? [info.alias] : [])].map((name) => [name, info]),
  ),
);

/** Sets on the model what an annotation says, over what an earlier one said. Throws a SchemaError. */
export function applyAnnotation(annotation: Annotation, on: Annotated): void {
  const { at, values, named } = annotation;
  const written = `@${annotation.name}`;
  const info = known.get(written);
  if (!info)
    throw new SchemaError(
      `There is no annotation \`${written}\`.${didYouMean(written, known.keys()) || " See docs/typemux.md."}`,
      at,
    );
  const isTopLevel = ["schema", "namespace", "type", "enum", "union", "service"].includes(on.scope);
  // What is said of the whole file may stand before anything at its top level.
  const isOfFile =
    on.scope === "schema"
      ? info.scopes.includes("namespace")
      : info.scopes.length === 1 && info.scopes[0] === "namespace";
  if (!info.scopes.includes(on.scope) && !(isTopLevel && (isOfFile || info.scopes.includes("schema")))) {
    throw new SchemaError(
      `\`${written}\` cannot stand on this ${on.scope}. It is for: ${info.scopes.join(", ")}.`,
      at,
    );
  }
  const wrong = (expected: string): never => {
    throw new SchemaError(`Expected ${expected} in \`${written}\`, as in \`${info.example}\`.`, at);
  };
  const single = (): unknown => (values.length === 1 ? values[0] : wrong("one value"));
  const text = (value = single()): string =>
    typeof value === "string" || typeof value === "number" ? String(value) : wrong("text");
  const matching = (pattern: RegExp, what: string): string => (pattern.test(text()) ? text() : wrong(what));
  const oneOf = <Word extends string>(words: readonly Word[], given: string): Word =>
    words.find((word) => word.toLowerCase() === given.toLowerCase()) ?? wrong(`one of ${words.join(", ")}`);
  const list = (): string[] =>
    values.flat().length > 0 ? values.flat().map((value) => text(value)) : wrong("a value");
  const codes = (pattern: RegExp, what: string): number[] => [
    ...new Set(list().map((code) => (pattern.test(code) ? Number(code) : wrong(what)))),
  ];
  const audiencesGiven = (): Audience[] =>
    list().map((word) => oneOf(audiences, audienceAliases.get(word) ?? word));
  if (named.size > 0 && !/^@(validate|deprecated)$/.test(info.name)) wrong("no named value");
  if (values.length > 0 && (info.name === info.example || info.name === "@validate"))
    wrong(info.name === "@validate" ? "only named values" : "no value");

  const { element } = on;
  const [field, method] = [element as Field, element as Method];
  switch (info.name) {
    case "@typemux":
      matching(/^1(\.|$)/, "version 1 of the language");
      break;
    case "@version":
      on.schema.version = text();
      break;
    case "@required":
      // `string?` is the stronger word: such a field stays optional.
      field.presence ??= "required";
      break;
    case "@default":
      field.default = valueOfType(single(), field.type, on.declarations, wrong);
      break;
    case "@validate":
      field.constraints = constraintsFrom(named, field, on.declarations, wrong);
      break;
    case "@exclude":
      field.excludedFrom = [...new Set([...(field.excludedFrom ?? []), ...audiencesGiven()])];
      break;
    case "@only":
      field.excludedFrom = audiences.filter((audience) => !audiencesGiven().includes(audience));
      break;
    case "@deprecated":
      element.deprecated = values.length > 0 ? { reason: text() } : {};
      for (const [key, value] of named)
        element.deprecated[oneOf(["reason", "since", "removed"], key)] = text(value);
      break;
    case "@since":
      element.since = text();
      break;
    case "@json.name":
      (field.json ??= {}).name = matching(/./, "a name");
      break;
    case "@json.nullable":
      (field.json ??= {}).nullable = true;
      break;
    case "@json.omitempty":
      (field.json ??= {}).omitEmpty = true;
      break;
    case "@http.method":
    case "@http.path": {
      const [main, ...others] = method.http ?? [];
      const path = (): string =>
        matching(/^\/(?:[^\s{}?#]|\{[^\s{}/?#]+\})*$/, "a path that starts with `/` and has no query");
      method.http = [
        { ...main, ...(info.name === "@http.path" ? { path: path() } : { verb: oneOf(verbs, text()) }) },
        ...others,
      ];
      break;
    }
    case "@http.success":
      method.successCodes = codes(/^[1-3]\d\d$/, "statuses from 100 to 399");
      break;
    case "@http.errors":
      method.errorCodes = codes(/^[3-5]\d\d$/, "statuses from 300 to 599");
      break;
    case "@graphql":
      method.operation = oneOf<Operation>(["query", "mutation", "subscription"], text());
      break;
    case "@graphql.name":
    case "@proto.name":
    case "@openapi.name":
      (element[info.target as Protocol] ??= {}).name = matching(
        info.target === "openapi" ? /^/ : /^[A-Za-z_]\w*$/,
        "a name that the target allows",
      );
      break;
    case "@graphql.directive": {
      const graphql = (element.graphql ??= {});
      graphql.directives = [...new Set([...(graphql.directives ?? []), matching(/^@\w/, "a directive")])];
      break;
    }
    case "@proto.option": {
      const proto = (element.proto ??= {});
      proto.options = {
        ...proto.options,
        ...Object.fromEntries(attempt(() => readOptions(text())) ?? wrong("`name = value`")),
      };
      break;
    }
    case "@openapi.extension": {
      const given = single();
      const keys: unknown = typeof given === "string" ? attempt(() => JSON.parse(given)) : given;
      const extensions =
        isObject(keys) && Object.keys(keys).every((key) => key.startsWith("x-"))
          ? keys
          : wrong("an object whose keys start with `x-`");
      (element.openapi ??= {}).extensions = { ...element.openapi?.extensions, ...extensions };
      break;
    }
    case "@go.package":
      (on.namespace ?? (element as Namespace)).goPackage = matching(/^[A-Za-z]\w*$/, "a package's name");
  }
}

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SchemaError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}
