import type { ChangeFact, Skipped } from "../../model/change.ts";
import { SchemaError } from "../../model/errors.ts";
import type { ApiSource, Checker, DiffOutcome, FormatContext } from "../format.ts";
import { compareContracts } from "./diff/compare.ts";
import { judge, type Judgement } from "./diff/judge.ts";
import { lintApi } from "./lint.ts";
import { type LoadedApi, loadApi } from "./read/load.ts";

export function createChecker(context: FormatContext): Checker<LoadedApi> {
  const judgementOf = (source: ApiSource): Judgement =>
    context.options.avroCompatibility?.(source) ?? { mode: "BACKWARD" };
  return {
    load: loadApi,
    lint: async (api) => ({ findings: lintApi(api) }),
    async diff(before, after) {
      const judgement = judgementOf(after.source);
      const changes = changesOf(before, after, judgement);
      return judgement.mode.endsWith("_TRANSITIVE")
        ? withReleases(changes, after, judgement, context)
        : { changes };
    },
    /** A file stops being an API of its own once another uses its type, and is then still there. */
    async excuseDeletion(source) {
      const successor = { ...source, tree: context.head };
      const [before, after] = await Promise.all([tryToLoad(source), tryToLoad(successor)]);
      if (before instanceof SchemaError || after instanceof SchemaError) return undefined;
      const isUsed = context.apis.some(
        ({ tree, reaches }) => tree === context.head && reaches.includes(source.path),
      );
      const breaks = changesOf(before, after, judgementOf(source)).some(
        ({ impact }) => impact === "breaking",
      );
      return isUsed && !breaks ? "its type lives on, compatibly, as a part of another schema" : undefined;
    },
  };
}

function changesOf(before: LoadedApi, after: LoadedApi, judgement: Judgement): ChangeFact[] {
  return compareContracts(before, after).map((difference) => judge(difference, judgement));
}

/** Adds the breaks that only a release shows, each once, against the newest release that it fails. */
async function withReleases(
  direct: ChangeFact[],
  after: LoadedApi,
  judgement: Judgement,
  context: FormatContext,
): Promise<DiffOutcome> {
  const releases = await context.released?.(after.source);
  if (!releases) {
    const reason = `${judgement.mode} needs the line's release tags, which are not at hand, so only the baseline was compared.`;
    return { changes: direct, skipped: [{ check: "breaking", reason }] };
  }
  const keyOf = ({ rule, place }: ChangeFact): string => `${rule} ${place}`;
  const isBreak = ({ impact }: ChangeFact): boolean => impact === "breaking";
  const breaks = direct.filter(isBreak);
  const listed = new Set(breaks.map(keyOf));
  const skipped: Skipped[] = [];
  for (const { version, source } of releases.toReversed()) {
    const released = await tryToLoad(source);
    if (released instanceof SchemaError) {
      skipped.push({
        check: "breaking",
        reason: `The schema of ${version} cannot be read. ${released.message}`,
      });
      continue;
    }
    const found = changesOf(released, after, { ...judgement, release: version })
      .filter(isBreak)
      .filter((change) => !listed.has(keyOf(change)));
    for (const change of found) listed.add(keyOf(change));
    breaks.push(...found);
  }
  return { changes: [...breaks, ...direct.filter((change) => !listed.has(keyOf(change)))], skipped };
}

async function tryToLoad(source: ApiSource): Promise<LoadedApi | SchemaError> {
  try {
    return await loadApi(source);
  } catch (error) {
    if (error instanceof SchemaError) return error;
    throw error;
  }
}
