import { isHeldToPackageRule } from "../buf/sections.ts";
import { ancestorsOf, fileId, type Kind } from "../elements.ts";
import type { BufModule } from "../sources/buf-yaml.ts";
import type { Cause } from "./causes.ts";
import { onlyIn } from "./safe-changes.ts";
import type { Versions } from "./subjects.ts";

const rules: Partial<Record<Kind, string>> = {
  message: "PACKAGE_MESSAGE_NO_DELETE",
  enum: "PACKAGE_ENUM_NO_DELETE",
  extension: "PACKAGE_EXTENSION_NO_DELETE",
  service: "PACKAGE_SERVICE_NO_DELETE",
};

/** buf's PACKAGE rules say nothing where a package loses the last of its enums, or of another kind. */
export function overlookedRemovals(
  versions: Versions,
  causes: readonly Cause[],
  judge: BufModule | undefined,
): Cause[] {
  const explained = new Set(
    causes.flatMap(({ aspect, element }) => (/^(deleted|package)$/.test(aspect) ? [element.id] : [])),
  );
  return onlyIn(versions.before, versions.after).flatMap((element) => {
    const { file, kind } = element;
    const rule = rules[kind];
    if (!rule || (kind === "extension" && judge && judge.version !== "v2")) return [];
    const ids = [element.id, fileId(file.name), ...ancestorsOf(element).map(({ id }) => id)];
    if (ids.some((id) => explained.has(id))) return [];
    if (!isHeldToPackageRule(judge, rule, { name: file.name, package: file.descriptor.package })) return [];
    return [{ annotation: { type: rule, message: "" }, old: element, element, aspect: "deleted" }];
  });
}
