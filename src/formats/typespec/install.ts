import fs from "node:fs";
import path from "node:path";
import { StewardError } from "../../model/errors.ts";
import { folderOf } from "../../workspace/paths.ts";
import { nearest } from "./config.ts";
import { isRelative, packageOf } from "./imports.ts";
import type { Project } from "./project.ts";

export const compilerName = "@typespec/compiler";

/** Packages that the project needs are not installed. */
export class NotInstalled extends StewardError {}

/** The node_modules folder in which Node would find a package from a folder. */
export function modulesWith(name: string, folder: string): string | undefined {
  const modules = path.join(folder, "node_modules");
  if (fs.existsSync(path.join(modules, name, "package.json"))) return modules;
  return path.dirname(folder) === folder ? undefined : modulesWith(name, path.dirname(folder));
}

/** The packages that a compilation with these emitters needs. */
export function packagesFor({ reach }: Project, emit: readonly string[]): string[] {
  const emitting = emit.filter((name) => !isRelative(name) && !path.isAbsolute(name)).map(packageOf);
  return [...new Set([compilerName, ...reach.libraries, ...emitting])].filter((name) =>
    /^(@[\w.-]+\/)?\w[\w.-]*$/.test(name),
  );
}

/** TypeSpec is the project's own dependency, so the cure is the project's own install command. */
export async function notInstalled(
  { tree, entry }: Project,
  names: readonly string[],
): Promise<NotInstalled> {
  const manifest = await nearest(tree, folderOf(entry), "package.json");
  const text = (manifest && (await tree.text(manifest))) ?? "";
  const unlisted = names.filter((name) => !text.includes(`"${name}"`));
  const has = (file: string): Promise<unknown> => nearest(tree, folderOf(entry), file);
  const manager = (await has("pnpm-lock.yaml")) ? "pnpm" : (await has("yarn.lock")) ? "yarn" : "npm";
  const add = manager === "npm" ? "npm install --save-dev" : `${manager} add -D`;
  const install = (await has("package-lock.json")) ? "npm ci" : `${manager} install`;
  const command = unlisted.length > 0 ? `${add} ${unlisted.join(" ")}` : install;
  const where = manifest && folderOf(manifest) ? ` in ${folderOf(manifest)}` : "";
  const versions = unlisted.some((name) => name.startsWith("@typespec/"))
    ? " On Node 20, ask for 1.11, the last release that runs there, as in `@typespec/compiler@1.11`."
    : "";
  const list = `${names.map((name) => `\`${name}\``).join(", ")} ${names.length > 1 ? "are" : "is"}`;
  return new NotInstalled(`${list} not installed. Run \`${command}\`${where}.${versions}`, { file: entry });
}
