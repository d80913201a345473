import { BinaryReader } from "@bufbuild/protobuf/wire";
import type { ChangeFact } from "../../../model/change.ts";
import { delimitedFields } from "../buf/image.ts";
import { describe, type Element } from "../elements.ts";
import { lineAt, sourcePaths } from "../positions.ts";
import { whereabouts } from "./facts.ts";
import type { Versions } from "./subjects.ts";

interface Binding {
  /** Such as `GET /v1/{name=crates/*}`. */
  route: string;
  /** The route, with the fields that travel as the bodies. */
  text: string;
}

/** The field numbers of the option `google.api.http`, and of its `HttpRule`. */
const httpOption = 72295728;
const httpRule = { body: 7, custom: 8, additionalBindings: 11, responseBody: 12 };
const methods: Record<number, string> = { 2: "GET", 3: "PUT", 4: "POST", 5: "DELETE", 6: "PATCH" };

/** Compares the HTTP bindings of an RPC of the old version. Their order is no matter. */
export function bindingChanges(versions: Versions, old: Element<"RPC">): ChangeFact[] {
  const current = versions.after.get(old.id);
  const [was, is] = [bindingsOf(old), current?.kind === "RPC" ? bindingsOf(current) : []];
  const lost = was.filter(({ text }) => !is.some((other) => other.text === text));
  const gained = is.filter(({ text }) => !was.some((other) => other.text === text));
  const take = (index: number): Binding | undefined => (index < 0 ? undefined : gained.splice(index, 1)[0]);
  const onSameRoute = lost.map(({ route }) => take(gained.findIndex((other) => other.route === route)));
  const at = (side: "old" | "new", rpc: Element): ReturnType<typeof whereabouts> =>
    whereabouts(versions, side, rpc, lineAt(rpc.file, `${rpc.sourcePath},${sourcePaths.httpOption}`));

  const broken = lost.map(({ text: before }, index): ChangeFact => {
    const after = (onSameRoute[index] ?? take(0))?.text;
    if (!current || after === undefined) {
      const message = `${describe(old)} is no longer served at \`${before}\`.`;
      return { rule: "proto-http-binding-removed", impact: "breaking", message, before, ...at("old", old) };
    }
    const message = `${describe(old)} changed its HTTP binding from \`${before}\` to \`${after}\`.`;
    return {
      rule: "proto-http-binding-changed",
      impact: "breaking",
      message,
      before,
      after,
      ...at("new", current),
    };
  });
  const added = gained.map(({ text: after }): ChangeFact => {
    const message = `${describe(old)} is now served at \`${after}\`.`;
    const fact = {
      rule: "proto-http-binding-added",
      impact: "safe",
      addition: true,
      message,
      after,
    } as const;
    return { ...fact, ...at("new", current ?? old) };
  });
  return [...broken, ...added];
}

function bindingsOf({ descriptor }: Element<"RPC">): Binding[] {
  // An option that is set field by field may be encoded in parts, which merge when joined.
  const parts = (descriptor.options?.$unknown ?? []).filter(({ no }) => no === httpOption);
  return readRule(Buffer.concat(parts.map(({ data }) => new BinaryReader(data).bytes())));
}

function readRule(bytes: Uint8Array): Binding[] {
  const fields = [...delimitedFields(bytes)];
  const additional = fields.flatMap(([number, rule]) =>
    number === httpRule.additionalBindings ? readRule(rule) : [],
  );
  const route = fields.map(([number, value]) => routeOf(number, value)).findLast(Boolean);
  if (!route) return additional;
  const byNumber = new Map(fields);
  const bodies = [
    ["body", decode(byNumber.get(httpRule.body))],
    ["response_body", decode(byNumber.get(httpRule.responseBody))],
  ].flatMap(([name, field]) => (field ? [`${name}: ${field}`] : []));
  return [{ route, text: bodies.length > 0 ? `${route} (${bodies.join(", ")})` : route }, ...additional];
}

function routeOf(number: number, value: Uint8Array): string | undefined {
  const custom = number === httpRule.custom ? new Map(delimitedFields(value)) : undefined;
  const method = custom ? decode(custom.get(1)) : methods[number];
  // `{name=*}` is the long way to write `{name}`.
  return method && `${method} ${decode(custom ? custom.get(2) : value).replaceAll("=*}", "}")}`;
}

function decode(bytes: Uint8Array | undefined): string {
  return new TextDecoder().decode(bytes).replace(/\s/g, " ");
}
