import { remember } from "../../model/memo.ts";
import type { ApiSource, DiffOutcome, FormatContext } from "../format.ts";
import type { CheckResult, Checks } from "./buf/checks.ts";
import type { Batch } from "./buf/compiler.ts";
import { type Image, type ImageFile, renameFiles } from "./buf/image.ts";
import { configFor } from "./buf/sections.ts";
import { Contract } from "./contract.ts";
import { changesOf } from "./diff/changes.ts";
import { movedFiles } from "./diff/moves.ts";
import { canonicalGoPath, goImportPathOf } from "./go-package.ts";
import type { BufModule } from "./sources/buf-yaml.ts";
import { isSameDirectory, type Unit } from "./sources/sources.ts";

/** One version of an API, compiled. */
export interface ProtoApi {
  source: ApiSource;
  unit: Unit;
  batch: Batch;
}

interface Comparison {
  /** The old image as buf saw it. */
  baseline: Image;
  result: Promise<CheckResult>;
}

/** Compares APIs, with one `buf breaking` for all those that share their batches and their rules. */
export class Comparer {
  readonly #checks: Checks;
  readonly #context: FormatContext;
  readonly #comparisons = new Map<Batch, Map<Batch, Map<string, Comparison>>>();

  constructor(checks: Checks, context: FormatContext) {
    this.#checks = checks;
    this.#context = context;
  }

  async compare(before: ProtoApi, after: ProtoApi, judge: BufModule | undefined): Promise<DiffOutcome> {
    const { baseline, result } = this.#comparison(before, after, judge);
    // Lets buf start, so that the descriptors are decoded while it works.
    await Promise.race([result, new Promise((resolve) => setImmediate(resolve))]);
    const withDestinations = after.unit.own.map((file) => file.path);
    const versions = {
      before: new Contract(baseline, before.source.files),
      after: new Contract(after.batch.image, after.source.files, withDestinations),
    };
    const isCanonical = (file: ImageFile): boolean => {
      const { source } = versions.before.own.includes(file) ? before : after;
      const { options } = this.#context;
      return goImportPathOf(file) === canonicalGoPath(options, source, file);
    };
    const { annotations, skipped } = await result;
    return { changes: changesOf(versions, { annotations, judge, isCanonical }), skipped };
  }

  #comparison(before: ProtoApi, after: ProtoApi, judge: BufModule | undefined): Comparison {
    const byBatch = remember(
      this.#comparisons,
      before.batch,
      () => new Map<Batch, Map<string, Comparison>>(),
    );
    const byRules = remember(byBatch, after.batch, () => new Map<string, Comparison>());
    return remember(byRules, JSON.stringify([judge?.file, configFor("breaking", judge)]), () => {
      const [old, current] = [before.batch.image, after.batch.image];
      const baseline = namesAreStated(before.unit, after.unit)
        ? old
        : renameFiles(old, movedFiles(old, current));
      return { baseline, result: this.#checks.breaking(baseline, current, judge) };
    });
  }
}

/** Two copies that lie under one buf.yaml must differ in their names, which then say nothing. */
function namesAreStated(before: Unit, after: Unit): boolean {
  const [old, current] = [before.home.module, after.home.module];
  if (!old || !current) return false;
  return old.file !== current.file || !isSameDirectory(before.tree, after.tree);
}
