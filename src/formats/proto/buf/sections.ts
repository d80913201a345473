// What the `lint` and `breaking` sections of a buf.yaml ask for.
import type { JsonObject } from "../../../model/json.ts";
import { isWithin, treePath } from "../../../workspace/paths.ts";
import type { BufModule } from "../sources/buf-yaml.ts";

export type Check = "lint" | "breaking";

/** For files with no buf.yaml. Their import root is a guess, so their folders cannot be judged. */
const defaults: Record<Check, JsonObject> = {
  lint: { use: ["STANDARD"], except: ["PACKAGE_DIRECTORY_MATCH", "PACKAGE_SAME_DIRECTORY"] },
  breaking: { use: ["PACKAGE"] },
};

const unstablePackage = /\.v[1-9]\d*(test\w*|(p[1-9]\d*)?(alpha|beta)([1-9]\d*)?)$/;

/** The buf.yaml for one check of a module's image. Two modules with the same one are judged alike. */
export function configFor(check: Check, module: BufModule | undefined): JsonObject {
  if (!module) return { version: "v2", [check]: defaults[check] };
  return { version: module.version, [check]: module[check], ...module.extensions };
}

/** Whether the `breaking` section exempts a whole file. */
export function isExempt(module: BufModule | undefined, file: { name: string; package: string }): boolean {
  const { ignore, ignore_unstable_packages: ignoresUnstable } = module?.breaking ?? {};
  if (ignoresUnstable === true && unstablePackage.test(file.package)) return true;
  return isUnder(ignore, file.name);
}

/** Whether the `breaking` section holds a file to a rule of the category PACKAGE. */
export function isHeldToPackageRule(
  module: BufModule | undefined,
  rule: string,
  file: { name: string; package: string },
): boolean {
  if (!module) return true;
  const { use, except, ignore_only: ignoreOnly, disable_builtin: disabled } = module.breaking ?? {};
  const lists = (ids: unknown): boolean =>
    Array.isArray(ids) && (ids.includes(rule) || ids.includes("PACKAGE"));
  const isSpared = Object.entries(ignoreOnly ?? {}).some(
    ([id, paths]) => lists([id]) && isUnder(paths, file.name),
  );
  return lists(use) && !lists(except) && !disabled && !isSpared && !isExempt(module, file);
}

function isUnder(paths: unknown, name: string): boolean {
  return Array.isArray(paths) && paths.some((path) => isWithin(name, treePath(String(path))));
}
