import { isDeepStrictEqual } from "node:util";
import type { StewardError } from "../../model/errors.ts";
import type { FormatContext } from "../format.ts";
import { RefusedSection } from "./buf/checks.ts";
import { configFor } from "./buf/sections.ts";
import type { BufModule } from "./sources/buf-yaml.ts";
import type { Home } from "./sources/homes.ts";

/** Decides whose `breaking` section counts, and says so where that may surprise. */
export class Judge {
  readonly #context: FormatContext;
  readonly #said = new Set<string>();

  constructor(context: FormatContext) {
    this.#context = context;
  }

  /** Runs a comparison under the module that judges it: undefined stands for the defaults. */
  async under<Result>(
    before: Home,
    after: Home,
    compare: (module?: BufModule) => Promise<Result>,
  ): Promise<Result> {
    if (this.#context.options.judgedBy === "new") return compare(after.module);
    if (before.fault) return this.#fallBack(before.fault, () => compare(after.module));
    const isEdited = !isDeepStrictEqual(rulesOf(before.module), rulesOf(after.module));
    try {
      const result = await compare(before.module);
      const file = (after.module ?? before.module)?.file;
      if (isEdited)
        this.#say(`The baseline's buf rules judge this change. The edit to ${file} applies once merged.`);
      return result;
    } catch (error) {
      if (!(error instanceof RefusedSection) || !isEdited) throw error;
      return this.#fallBack(error, () => compare(after.module));
    }
  }

  #fallBack<Result>(fault: StewardError, compare: () => Result): Result {
    this.#say(
      `The baseline's buf configuration is unusable, so the new one judges this change. ${fault.message}`,
    );
    return compare();
  }

  #say(message: string): void {
    if (!this.#said.has(message)) this.#context.notice(message);
    this.#said.add(message);
  }
}

function rulesOf(module: BufModule | undefined): unknown {
  // A round trip drops the keys that are undefined.
  return module && JSON.parse(JSON.stringify(configFor("breaking", module)));
}
