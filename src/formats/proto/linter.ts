import { SchemaError } from "../../model/errors.ts";
import { remember } from "../../model/memo.ts";
import type { FormatContext, LintOutcome } from "../format.ts";
import type { CheckResult, Checks } from "./buf/checks.ts";
import type { Batch, Compiler } from "./buf/compiler.ts";
import { inSmallerBatches } from "./buf/halves.ts";
import { configFor } from "./buf/sections.ts";
import type { ProtoApi } from "./comparer.ts";
import { canonicalGoPath } from "./go-package.ts";
import { clashFindings, emptyFileFindings, goPackageFindings, styleFindings } from "./lint.ts";
import type { BufModule } from "./sources/buf-yaml.ts";
import { clashesOf, neighboursOf } from "./sources/neighbours.ts";
import { sourcesOf, type Unit } from "./sources/sources.ts";

type Compiled = Pick<ProtoApi, "unit" | "batch">;

/** Lints APIs, with one `buf lint` for all those that share their batch, their module and their rules. */
export class Linter {
  readonly #checks: Checks;
  readonly #compiler: Compiler;
  readonly #context: FormatContext;
  readonly #results = new Map<Batch, Map<BufModule | undefined, Map<string, Promise<CheckResult>>>>();
  readonly #widened = new Map<Unit["resolver"], Map<string, Promise<Unit>>>();

  constructor(checks: Checks, compiler: Compiler, context: FormatContext) {
    this.#checks = checks;
    this.#compiler = compiler;
    this.#context = context;
  }

  /** `rules` is the head's module, for an API of either side. */
  async lint(api: ProtoApi, rules: BufModule | undefined): Promise<LintOutcome> {
    const neighbours = await neighboursOf(api.unit);
    const clashes = await clashesOf(api.unit, neighbours);
    const compiled = neighbours.length > 0 && clashes.length === 0 ? await this.#with(neighbours, api) : api;
    const { annotations, skipped } = await inSmallerBatches([compiled], (it) => this.#run(it, rules));
    const findings = api.unit.own
      .flatMap(({ name }) => api.batch.image.get(name) ?? [])
      .flatMap((file) => [
        ...emptyFileFindings(file),
        ...clashFindings(file, clashes),
        ...styleFindings(
          file,
          annotations.filter(({ path }) => path === file.name),
          rules !== undefined,
        ),
        ...goPackageFindings(file, canonicalGoPath(this.#context.options, api.source, file)),
      ]);
    return { findings, skipped };
  }

  /** Some rules are about a whole package, which need not lie in one folder, or about a cycle of packages. */
  async #with(neighbours: readonly string[], api: Compiled): Promise<Compiled> {
    const { tree, own, resolver } = api.unit;
    const paths = [...own.map((file) => file.path), ...neighbours].sort();
    const units = remember(this.#widened, resolver, () => new Map<string, Promise<Unit>>());
    const unit = await remember(units, paths.join("\n"), async () => (await sourcesOf(tree)).unitOf(paths));
    try {
      return { unit, batch: await this.#compiler.batchOf(unit) };
    } catch (error) {
      // A neighbour that does not compile is its own API's failure.
      if (error instanceof SchemaError) return api;
      throw error;
    }
  }

  #run({ unit, batch }: Compiled, rules: BufModule | undefined): Promise<CheckResult> {
    const { module } = unit.home;
    const byModule = remember(
      this.#results,
      batch,
      () => new Map<typeof module, Map<string, Promise<CheckResult>>>(),
    );
    const byRules = remember(byModule, module, () => new Map<string, Promise<CheckResult>>());
    return remember(byRules, JSON.stringify([rules?.file, configFor("lint", rules)]), () => {
      // buf lints each module by itself: two of them may well have a folder of the same name.
      const members = batch.units.filter(({ home }) => home.module === module);
      const targets = new Set(members.flatMap(({ own }) => own.map((file) => file.name)));
      return this.#checks.lint(batch.image, targets, rules);
    });
  }
}
