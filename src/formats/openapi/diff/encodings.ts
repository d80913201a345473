import type { Located } from "../../../model/json.ts";
import type { FieldEncoding, Media, Parameters, Serialization } from "../contract.ts";
import { covers, normalizeMediaType } from "../media-type.ts";
import { itemsOf, keywordOf, kindsOf, propertiesOf } from "../read/shape.ts";
import type { Spec } from "../read/spec.ts";
import { diffParameters } from "./parameters.ts";
import { report, type Scope, within } from "./scope.ts";
import { rewritten } from "./serialization.ts";

const formStyle: Serialization = { style: "form", explode: true };
const noHeaders: Parameters = new Map();

interface Field {
  spec: Spec;
  schema?: Located;
  encoding?: FieldEncoding;
}

/** Compares how the fields of a form or the parts of a multipart body are written. */
export function diffEncodings(scope: Scope, before: Media, after: Media, files: string[]): void {
  const names = new Set([...before.encodings.keys(), ...after.encodings.keys(), ...files]);
  if (names.size === 0) return;
  const specs = scope.comparison;
  const [olds, news] = [propertiesOf(specs.before, before.schema), propertiesOf(specs.after, after.schema)];
  for (const name of names) {
    // A field that came or went is the schema's change.
    if (olds.has(name) !== news.has(name)) continue;
    const old = { spec: specs.before, schema: olds.get(name)?.schema, encoding: before.encodings.get(name) };
    const next = { spec: specs.after, schema: news.get(name)?.schema, encoding: after.encodings.get(name) };
    const inner = within(scope, `field \`${name}\``);
    const at = next.encoding?.at ?? after.at;
    diffStyle(inner, old, next, at);
    const isTyped = files.includes(name) || old.encoding?.contentTypes || next.encoding?.contentTypes;
    if (isTyped) diffContentTypes(inner, old, next, at);
    diffParameters(inner, old.encoding?.headers ?? noHeaders, next.encoding?.headers ?? noHeaders);
  }
}

function diffStyle(scope: Scope, before: Field, after: Field, at: Located): void {
  const newKinds = kindsOf(after.spec, after.schema);
  const change = rewritten(
    before.encoding?.serialization ?? formStyle,
    after.encoding?.serialization ?? formStyle,
    kindsOf(before.spec, before.schema).filter((kind) => newKinds.includes(kind)),
  );
  if (change)
    report(scope, { rule: `${scope.direction}-encoding-changed`, impact: "breaking", at, ...change });
}

function diffContentTypes(scope: Scope, old: Field, next: Field, at: Located): void {
  const [before, after] = [contentTypesOf(old), contentTypesOf(next)];
  const fits = (types: string[], ranges: string[]): boolean =>
    types.every((type) => ranges.some((range) => covers(range, type)));
  const [widened, narrowed] = [fits(before, after), fits(after, before)];
  if (widened && narrowed) return;
  const list = (types: string[]): string => types.map((type) => `\`${type}\``).join(" or ");
  report(scope, {
    rule: `${scope.direction}-encoding-changed`,
    impact: (scope.client === "sends" ? widened : narrowed) ? "safe" : "breaking",
    addition: widened,
    says: `is now ${list(after)}, and was ${list(before)}`,
    at,
    before,
    after,
  });
}

/** The stated types, or the specification's default. `application/octet-stream` stands for any file. */
function contentTypesOf({ spec, schema, encoding }: Field): string[] {
  const stated = encoding?.contentTypes?.map((type) => (type === "application/octet-stream" ? "*/*" : type));
  if (stated) return stated.sort();
  const value = itemsOf(spec, schema) ?? schema;
  if (kindsOf(spec, value).includes("object")) return ["application/json"];
  const keyword = (name: string): unknown => keywordOf(spec, value, name)?.value;
  const mediaType = keyword("contentMediaType");
  if (typeof mediaType === "string" && mediaType !== "application/octet-stream")
    return [normalizeMediaType(mediaType)];
  const isFile =
    !keyword("type") || keyword("format") === "binary" || keyword("contentEncoding") || mediaType;
  return [isFile ? "*/*" : "text/plain"];
}
