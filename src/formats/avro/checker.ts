import type { ChangeFact, Skipped } from "../../model/change.ts";
import { SchemaError } from "../../model/errors.ts";
import type { ApiSource, Checker, DiffOutcome, FormatContext } from "../format.ts";
import { compareContracts } from "./diff/compare.ts";
import { judge, type Judgement } from "./diff/judge.ts";
import { lintApi } from "./lint.ts";
import { type LoadedApi, loadApi } from "./read/load.ts";

const byDefault: Judgement = {
  mode: "BACKWARD",
  setting: "policy.avro.compatibility: BACKWARD",
  isDefaultSetting: true,
};

export function createChecker(context: FormatContext): Checker<LoadedApi> {
  return {
    load: loadApi,
    lint: async (api) => ({ findings: lintApi(api) }),
    async diff(before, after) {
      const judgement = context.options.avroCompatibility?.(after.source) ?? byDefault;
      const changes = changesOf(before, after, judgement);
      return judgement.mode.endsWith("_TRANSITIVE")
        ? withReleases(changes, after, judgement, context)
        : { changes };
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
