import { isObject } from "../model/json.ts";
import type { Keys } from "../workspace/config/schema-walk.ts";
import { isEmpty } from "../workspace/config/validate.ts";

/** The fields of `apx.yaml` that are valid and change nothing here, each with the reason. `*` is any key or item. */
const reasons: Record<string, string> = {
  "tools.oasdiff.version": "api-steward compares OpenAPI documents itself",
  "tools.spectral.version": "api-steward runs the Spectral that it is built with",
  "tools.avrotool.version": "api-steward checks Avro schemas itself",
  "release.verify_clients": "api-steward does not compile clients before a release",
  "source.path": "an API's path follows from its id",
  languages: "an API's names in each language follow from its id",
  clients: "they are for APX's client generators",
};

/** One remark for each such field, however often it occurs. */
export function fieldsWithoutEffect(values: unknown): { keys: Keys; message: string }[] {
  const valuesAt = (field: string): unknown[] => matches(values, field.split(".")).map(({ value }) => value);
  const idle = { ...reasons };
  if (!valuesAt("execution.mode").includes("container"))
    idle["execution.container_image"] = "the mode is local";
  for (const { keys } of matches(values, ["language_targets", "*"])) {
    if (!/^(go|python|java|typescript)$/.test(String(keys[1])))
      idle[keys.join(".")] = "code is generated for go, python, java and typescript";
  }
  return Object.entries(idle).flatMap(([field, reason]) =>
    matches(values, field.split("."))
      .slice(0, 1)
      .map(({ keys }) => ({ keys, message: `\`${field}\` has no effect here: ${reason}.` })),
  );
}

function matches(
  value: unknown,
  [key, ...rest]: readonly string[],
  keys: Keys = [],
): { keys: Keys; value: unknown }[] {
  const items: [string | number, unknown][] = Array.isArray(value)
    ? [...value.entries()]
    : Object.entries(isObject(value) ? value : {});
  if (key === undefined)
    return isEmpty(value) || (typeof value === "object" && items.length === 0) ? [] : [{ keys, value }];
  return items.flatMap(([name, item]) =>
    key === "*" || key === name ? matches(item, rest, [...keys, name]) : [],
  );
}
