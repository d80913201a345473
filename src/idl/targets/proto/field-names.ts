import { capitalize } from "../../../model/words.ts";
import { claimName } from "../../declared-names.ts";
import { nameFor } from "../../lookup.ts";
import type { Field } from "../../model.ts";
import { identifier, Names } from "../../names.ts";
import type { Warn } from "../../target.ts";
import { quoted } from "./options.ts";

function camelCase(name: string): string {
  return name.replace(/_+(.?)/g, (_, next: string) => next.toUpperCase());
}

/** Each field with its name, and with `json_name` among its options. No two may share a name in JSON, where `a_b` is `aB`. */
export function nameFields(
  fields: readonly Field[],
  warn: Warn,
): { scope: Names; named: { field: Field; name: string }[] } {
  // The message that protoc makes for a map has the field's name with a capital.
  const scope = new Names([], (name) => capitalize(camelCase(name)));
  const claimed = fields.map((field) => ({
    field,
    name: claimName(scope, field, identifier(nameFor(field, "proto")), warn),
  }));
  const keys = new Set(claimed.map(({ name }) => quoted(camelCase(name))));
  const named = claimed.map(({ field, name }) => {
    const { json_name: key = field.json?.name && quoted(field.json.name), ...options } =
      field.proto?.options ?? {};
    if (!key || (key === quoted(camelCase(name)) && !field.proto?.options?.json_name)) return { field, name };
    const isFree = !keys.has(key) || key === quoted(camelCase(name));
    if (!isFree)
      warn(field.at, `Another field is ${key} in JSON, so this name is left out.`, "typemux-name-clash");
    keys.add(key);
    return {
      name,
      field: {
        ...field,
        proto: { ...field.proto, options: isFree ? { json_name: key, ...options } : options },
      },
    };
  });
  return { scope, named };
}
