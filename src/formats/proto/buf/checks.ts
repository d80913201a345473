import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Skipped } from "../../../model/change.ts";
import { StewardError } from "../../../model/errors.ts";
import type { JsonObject } from "../../../model/json.ts";
import { remember } from "../../../model/memo.ts";
import { folderOf, isWithin, treePath } from "../../../workspace/paths.ts";
import type { FormatContext } from "../../format.ts";
import type { BufModule } from "../sources/buf-yaml.ts";
import { lineOf } from "../sources/discover.ts";
import { type Annotation, type Buf, BufFailure } from "./buf.ts";
import { type Image, writeImage } from "./image.ts";

type Check = "lint" | "breaking";

export interface CheckResult {
  annotations: Annotation[];
  skipped: Skipped[];
}

/** buf would not run under a section of the user's buf.yaml. */
export class RefusedSection extends StewardError {}

/** buf would not check some file of the image. */
export class RefusedImage extends StewardError {}

/** For files with no buf.yaml. Their import root is a guess, so their folders cannot be judged. */
const defaults: Record<Check, JsonObject> = {
  lint: { use: ["STANDARD"], except: ["PACKAGE_DIRECTORY_MATCH", "PACKAGE_SAME_DIRECTORY"] },
  breaking: { use: ["PACKAGE"] },
};

/** The buf.yaml for one check of a module's image. Two modules with the same one are judged alike. */
export function configFor(check: Check, module: BufModule | undefined): JsonObject {
  if (!module) return { version: "v2", [check]: defaults[check] };
  return { version: module.version, [check]: module[check], ...module.extensions };
}

/** Whether the `breaking` section exempts a whole file. */
export function isExempt(module: BufModule | undefined, file: { name: string; package: string }): boolean {
  const { ignore, ignore_unstable_packages: ignoresUnstable } = module?.breaking ?? {};
  if (ignoresUnstable === true && /alpha|beta|test/.test(lineOf(file.package) ?? "")) return true;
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

/** `buf lint` and `buf breaking`, on images. */
export class Checks {
  readonly #buf: Buf;
  readonly #context: FormatContext;
  readonly #builtInIds = new Map<Check, Promise<Set<unknown>>>();

  constructor(buf: Buf, context: FormatContext) {
    this.#buf = buf;
    this.#context = context;
  }

  lint(image: Image, targets: ReadonlySet<string>, module?: BufModule): Promise<CheckResult> {
    return this.#run("lint", module, [this.#stage(writeImage(image, targets))]);
  }

  breaking(before: Image, after: Image, module?: BufModule): Promise<CheckResult> {
    const [old, current] = [this.#stage(writeImage(before)), this.#stage(writeImage(after))];
    return this.#run("breaking", module, [current, "--against", old]);
  }

  #stage(image: Uint8Array): string {
    return join(this.#buf.stage([["image.binpb", image]]), "image.binpb");
  }

  async #run(check: Check, module: BufModule | undefined, args: string[]): Promise<CheckResult> {
    let config: JsonObject | undefined = configFor(check, module);
    const skipped: Skipped[] = [];
    const hasCode = Object.values(module?.extensions ?? {}).some((list) => String(list ?? "") !== "");
    if (module && hasCode && !this.#context.host.runsRepositoryCode) {
      const reason = `The buf plugins and policies of ${module.file} are not run here. The action runs them.`;
      skipped.push({ check, reason });
      config = await this.#withoutPlugins(check, module);
    }
    if (!config) return { annotations: [], skipped };
    const folder = this.#buf.stage([["config.yaml", JSON.stringify(config)]]);
    // The paths of local plugins are relative to the folder that buf runs in.
    const { directory } = this.#context.head;
    const onDisk = module && hasCode && directory !== undefined && join(directory, folderOf(module.file));
    const cwd = onDisk && skipped.length === 0 && existsSync(onDisk) ? onDisk : folder;
    try {
      const command = [check, ...args, "--config", join(folder, "config.yaml")];
      return { annotations: await this.#buf.annotations(command, cwd), skipped };
    } catch (error) {
      if (!(error instanceof BufFailure)) throw error;
      if (/\bproto:\s/.test(error.reason)) {
        const cause = error.reason.replace(/^.*?\bproto:\s/, "");
        throw new RefusedImage(`buf cannot check this API: ${cause}. Change that, or ignore the API.`);
      }
      if (!module) throw new StewardError(`\`buf ${check}\` failed: ${error.reason}. Is buf up to date?`);
      const cause = error.reason.replace(/^.*?config\.yaml: |line \d+: | in type bufconfig\.\w+/g, "");
      const reason = `\`buf ${check}\` cannot run with this file: ${cause}. Mend its \`${check}\` section.`;
      throw new RefusedSection(reason, { file: module.file });
    }
  }

  /** buf refuses the ids of plugins that it has not loaded. Undefined where no rule of its own is left. */
  async #withoutPlugins(check: Check, module: BufModule): Promise<JsonObject | undefined> {
    const known = await remember(this.#builtInIds, check, () => this.#listBuiltInIds(check));
    const { use, except, ignore_only: ignoreOnly, disable_builtin: disabled } = module[check];
    const builtIn = (ids: unknown): unknown[] =>
      Array.isArray(ids) ? ids.filter((id) => known.has(id)) : [];
    if (disabled || (Array.isArray(use) && use.length > 0 && builtIn(use).length === 0)) return undefined;
    const section = {
      ...module[check],
      use: builtIn(use),
      except: builtIn(except),
      ignore_only: Object.fromEntries(Object.entries(ignoreOnly ?? {}).filter(([id]) => known.has(id))),
    };
    return { version: module.version, [check]: section };
  }

  async #listBuiltInIds(check: Check): Promise<Set<unknown>> {
    const flags = ["--version=v2", "--format=json", "--include-deprecated"];
    const lines = (await this.#buf.output(["config", `ls-${check}-rules`, ...flags])).trim().split("\n");
    const rules = lines.map((line) => JSON.parse(line) as { id: string; categories: string[] | null });
    // DEFAULT is the former name of STANDARD, and is not listed.
    return new Set(["DEFAULT", ...rules.flatMap(({ id, categories }) => [id, ...(categories ?? [])])]);
  }
}
