export type Scope =
  "schema" | "namespace" | "type" | "enum" | "union" | "service" | "field" | "argument" | "value" | "method";

/** One annotation of the TypeMUX language. */
interface AnnotationInfo {
  /** With its `@`. */
  name: string;
  /** Its other spelling. */
  alias?: string;
  /** What it may stand on. `value` is an enum's. */
  scopes: readonly Scope[];
  /** What it bears on, where that is not every target. */
  target?: "graphql" | "proto" | "openapi" | "go";
  description: string;
  example: string;
}

const fields = ["field", "argument"] as const;
const named = ["type", "enum", "union", "service", ...fields, "value", "method"] as const;
const all = ["namespace", ...named] as const;

function entry(
  example: string,
  scopes: readonly Scope[],
  description: string,
  more?: Pick<AnnotationInfo, "alias" | "target">,
): AnnotationInfo {
  return { name: example.replace(/\(.*/, ""), scopes, description, example, ...more };
}

export const typeMuxAnnotations: readonly AnnotationInfo[] = [
  entry('@typemux("1.0.0")', ["schema"], "The version of the language."),
  entry('@version("2.1.0")', ["schema"], "The version of the API."),
  entry("@required", fields, "It is always there, and never null."),
  entry(
    "@default(10)",
    fields,
    "Its value where none is given. Quotes around a number or a boolean are allowed.",
  ),
  entry('@validate(minLength=3, format="email")', fields, "Constraints on its value."),
  entry("@exclude(graphql, openapi)", fields, "Leaves it out of these targets."),
  entry("@only(proto)", fields, "Leaves it out of all other targets."),
  entry('@deprecated("Use name", since="2.0.0", removed="3.0.0")', named, "It is on its way out."),
  entry('@since("2.0.0")', named, "The version that added it."),
  entry('@json.name("user_id")', fields, "Its key in JSON."),
  entry("@json.nullable", fields, "It may be null in JSON."),
  entry("@json.omitempty", fields, "Go leaves it out of JSON when it is empty.", { target: "go" }),
  entry("@http.method(GET)", ["method"], "The HTTP method.", { alias: "@http", target: "openapi" }),
  entry('@http.path("/users/{id}")', ["method"], "The path. Its variables name fields of the input.", {
    alias: "@path",
    target: "openapi",
  }),
  entry("@http.success(201, 204)", ["method"], "The statuses of success, in place of 200.", {
    alias: "@success",
    target: "openapi",
  }),
  entry("@http.errors(404, 500)", ["method"], "The statuses of failure.", {
    alias: "@errors",
    target: "openapi",
  }),
  entry("@graphql(query)", ["method"], "Makes it a query, a mutation or a subscription.", {
    target: "graphql",
  }),
  entry('@graphql.name("Account")', named, "Its name in GraphQL.", { target: "graphql" }),
  entry('@graphql.directive(@key(fields: "id"))', all, "A directive on it.", { target: "graphql" }),
  entry('@proto.name("UserV2")', named, "Its name in protobuf.", { target: "proto" }),
  entry("@proto.option(java_multiple_files = true)", all, "An option on it, or on a namespace's file.", {
    target: "proto",
  }),
  entry('@openapi.name("Profile")', named, "Its name in OpenAPI and JSON Schema.", { target: "openapi" }),
  entry('@openapi.extension({"x-internal": true})', all, "`x-` keys on it.", { target: "openapi" }),
  entry('@go.package("users")', ["namespace"], "The name of the Go package.", { target: "go" }),
];
