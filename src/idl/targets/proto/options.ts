import { stringifyJson } from "../../../model/json.ts";
import type { Element } from "../../model.ts";
import type { Warn } from "../../target.ts";

const flag = /^(true|false)$/;
const text = /^"(?:[^"\\\p{Cc}]|\\["'\\nrt])*"$/u;

/** The options of descriptor.proto that proto3 lets a user set, with the values that they take. */
const builtIn: Record<string, Record<string, RegExp>> = {
  file: {
    ...each(
      "go_package java_package java_outer_classname csharp_namespace objc_class_prefix swift_prefix",
      text,
    ),
    ...each("php_class_prefix php_namespace php_metadata_namespace ruby_package", text),
    ...each("java_multiple_files java_string_check_utf8 cc_enable_arenas", flag),
    ...each("cc_generic_services java_generic_services py_generic_services", flag),
    optimize_for: /^(SPEED|CODE_SIZE|LITE_RUNTIME)$/,
  },
  message: { no_standard_descriptor_accessor: flag },
  field: {
    json_name: text,
    debug_redact: flag,
    retention: /^RETENTION_(UNKNOWN|RUNTIME|SOURCE)$/,
    ctype: /^(STRING|CORD|STRING_PIECE)$/,
  },
  value: { debug_redact: flag },
  method: { idempotency_level: /^(IDEMPOTENCY_UNKNOWN|NO_SIDE_EFFECTS|IDEMPOTENT)$/ },
};

function each(names: string, pattern: RegExp): Record<string, RegExp> {
  return Object.fromEntries(names.split(" ").map((name) => [name, pattern]));
}

export type OptionScope = "file" | "message" | "enum" | "service" | "field" | "value" | "method";

/** As `name = value`. An option that would not compile is left out, with a warning. `flags` are also allowed. */
export function optionsOf(
  element: Element,
  scope: OptionScope,
  warn: Warn,
  flags: readonly string[] = [],
): string[] {
  const options = Object.entries({
    ...(element.deprecated && { deprecated: "true" }),
    ...element.proto?.options,
  });
  return options.flatMap(([name, value]) => {
    // It is set wherever two values share a number, and is an error elsewhere.
    if (name === "allow_alias" && scope === "enum") return [];
    const known = builtIn[scope] ?? {};
    const pattern =
      name === "deprecated" || flags.includes(name)
        ? flag
        : Object.hasOwn(known, name)
          ? known[name]
          : undefined;
    if (pattern?.test(value)) return [`${name} = ${value}`];
    const why = name.startsWith("(")
      ? "is defined in a file that the output does not import"
      : pattern
        ? `cannot be \`${value}\``
        : `is not one that this ${scope} can have`;
    warn(element.at, `The option \`${name}\` ${why}, so it is left out.`, "typemux-annotation-unusable");
    return [];
  });
}

export function bracketed(options: readonly string[]): string {
  return options.length === 0 ? "" : ` [${options.join(", ")}]`;
}

export function quoted(value: string): string {
  return stringifyJson(value).replace(/\\(\\|u00([01].))/g, (whole, _, code?: string) =>
    code ? `\\x${code}` : whole,
  );
}
