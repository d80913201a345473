import type { HttpBinding } from "../../../idl/model.ts";
import { identifier, Names } from "../../../idl/names.ts";

/** `google.api.HttpRule`, as JSON with protobuf's own field names. */
export interface HttpRule extends Partial<Record<(typeof verbs)[number] | "body" | "response_body", string>> {
  custom?: { kind: string; path: string };
  additional_bindings?: HttpRule[];
}

const verbs = ["get", "put", "post", "delete", "patch"] as const;

/** The main binding first. */
export function bindingsOf(rule: HttpRule, warn: (message: string) => void): HttpBinding[] {
  const others = (rule.additional_bindings ?? []).flatMap((other) => bindingsOf(other, warn));
  const usual = verbs.find((verb) => rule[verb] !== undefined);
  const [verb, template] = usual ? [usual, rule[usual]] : [rule.custom?.kind, rule.custom?.path];
  if (!verb || !template) return others;
  const binding = {
    verb: verb.toUpperCase(),
    ...pathOf(template.startsWith("/") ? template : `/${template}`, warn),
    body: rule.body ?? "",
    responseBody: rule.response_body || undefined,
    isTranscoded: true,
  };
  return [binding, ...others];
}

/**
 * A variable of a template may span segments, and one of OpenAPI may not. So `{name=shelves/*}` is spelt out as
 * `shelves/{shelvesId}`, which also keeps apart the routes that differ only inside a variable.
 */
function pathOf(template: string, warn: (message: string) => void): Pick<HttpBinding, "path" | "parts"> {
  const scope = new Names(
    Array.from(template.matchAll(/\{([\w.]+)(?:=\*{1,2})?\}/g), ([, name]) => name as string),
  );
  const parts: Record<string, string> = {};
  const spelled = (pattern: string, field: string): string =>
    pattern.replace(/(?:([^/*]+)\/)?\*{1,2}/g, (_, before?: string) => {
      const name = scope.claim(before ? `${identifier(before)}Id` : "segment");
      parts[name] = field;
      return `${before ? `${before}/` : ""}{${name}}`;
    });
  if (template.includes("**"))
    warn("`**` matches several segments, and becomes a path variable that matches one.");
  const path = template.replace(
    /\{([\w.]+)(?:=([^{}]*))?\}|[^{}]+/g,
    (text, field?: string, pattern = "*") => {
      if (field === undefined) return spelled(text, "");
      return /^\*{1,2}$/.test(pattern) ? `{${field}}` : spelled(pattern, field);
    },
  );
  // A variable such as `{name=me}` has no part of its own, and is in the path all the same.
  for (const [, field = ""] of template.matchAll(/\{([\w.]+)=[^*{}]+\}/g)) parts[`=${field}`] = field;
  return { path, parts: Object.keys(parts).length > 0 ? parts : undefined };
}
