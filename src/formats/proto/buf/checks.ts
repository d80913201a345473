import { copyFileSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import type { Skipped } from "../../../model/change.ts";
import { StewardError } from "../../../model/errors.ts";
import type { JsonObject } from "../../../model/json.ts";
import { remember } from "../../../model/memo.ts";
import { folderOf } from "../../../workspace/paths.ts";
import type { FormatContext } from "../../format.ts";
import { type BufModule, hasLocalExtensions, isEmpty } from "../sources/buf-yaml.ts";
import { type Annotation, type Buf, BufFailure } from "./buf.ts";
import { type Image, writeImage } from "./image.ts";
import { type Check, configFor } from "./sections.ts";

export interface CheckResult {
  annotations: Annotation[];
  skipped: Skipped[];
}

/** buf would not run under a section of the user's buf.yaml. */
export class RefusedSection extends StewardError {}

/** buf would not check some file of the image. */
export class RefusedImage extends StewardError {}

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
    const hasCode = module !== undefined && !isEmpty(module.extensions);
    if (hasCode && !this.#context.host.runsRepositoryCode) {
      const reason = `The buf plugins and policies of ${module.file} are not run here. The action runs them.`;
      skipped.push({ check, reason });
      config = await this.#withoutPlugins(check, module);
    }
    if (!config) return { annotations: [], skipped };
    const { cwd, flags } = this.#configure(config, hasCode && skipped.length === 0 ? module : undefined);
    try {
      return { annotations: await this.#buf.annotations([check, ...args, ...flags], cwd), skipped };
    } catch (error) {
      if (!(error instanceof BufFailure)) throw error;
      if (/\bproto:\s/.test(error.reason)) {
        const cause = error.reason.replace(/^.*?\bproto:\s/, "");
        throw new RefusedImage(`buf cannot check this API: ${cause}. Change that, or ignore the API.`);
      }
      if (!module) throw new StewardError(`\`buf ${check}\` failed: ${error.reason}. Is buf up to date?`);
      const cause = error.reason.replace(/^.*?buf\.yaml: |line \d+: | in type bufconfig\.\w+/g, "");
      const reason = `\`buf ${check}\` cannot run with this file: ${cause}. Mend its \`${check}\` section.`;
      throw new RefusedSection(reason, { file: module.file });
    }
  }

  /** How buf is to find its configuration, and the plugins and policies of `module`. */
  #configure(config: JsonObject, module?: BufModule): { cwd: string; flags: string[] } {
    const lock = module?.lockedExtensions;
    const files = new Map([["buf.yaml", JSON.stringify(config)]]);
    if (lock) files.set("buf.lock", JSON.stringify({ version: "v2", ...lock }));
    const staged = this.#buf.stage(files);
    const { directory } = this.#context.head;
    // The paths of local plugins are relative to the folder that buf runs in.
    const folder = module && directory !== undefined && join(directory, folderOf(module.file));
    if (!folder || !existsSync(folder)) return { cwd: staged, flags: [] };
    if (!lock) return { cwd: folder, flags: ["--config", join(staged, "buf.yaml")] };
    // Under `--config`, buf reads no buf.lock, and without that it runs no remote policy.
    for (const entry of hasLocalExtensions(module) ? readdirSync(folder, { withFileTypes: true }) : []) {
      if (files.has(entry.name)) continue;
      const [from, to] = [join(folder, entry.name), join(staged, entry.name)];
      // Windows lets anyone link a folder, but not a file.
      if (entry.isFile()) copyFileSync(from, to);
      else symlinkSync(from, to, "junction");
    }
    return { cwd: staged, flags: [] };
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
