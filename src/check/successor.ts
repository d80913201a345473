import { familyOfId, lineOfId, majorOf } from "../model/api-id.ts";
import { isEnding } from "../model/lifecycle.ts";
import type { ReleaseIndex } from "../model/release-index.ts";
import type { Config } from "../workspace/config/config.ts";
import type { KnownApi } from "./api.ts";
import { apxLifecycle } from "./declared.ts";
import { apxTagFormat } from "./tag-format.ts";

export function highestStableLine(
  { id, line }: KnownApi,
  index: ReleaseIndex,
  config: Config,
): string | undefined {
  if (id === undefined || line === undefined) return undefined;
  const isStable = (other: string): boolean => {
    const entry = config.settings.values.apis?.find(
      (candidate) => candidate.id === other && candidate.lifecycle,
    );
    if (entry) return entry.lifecycle === "stable";
    const releases = index.releasesOf({ id: other, line: lineOfId(other), format: apxTagFormat(config) });
    const stated = [config.catalog.get(other), ...releases].map((fact) => fact?.lifecycle);
    stated.push(apxLifecycle({ id: other }, config));
    return stated.includes("stable") && !stated.some(isEnding);
  };
  const major = (other: string): number => majorOf(lineOfId(other));
  return (familiesOf(index, config).get(familyOfId(id)) ?? [])
    .filter((other) => major(other) > majorOf(line) && isStable(other))
    .sort((a, b) => major(a) - major(b))
    .at(-1);
}

const families = new WeakMap<Config, { index: ReleaseIndex; lines: Map<string, string[]> }>();

/** The ids of each API's known lines. */
function familiesOf(index: ReleaseIndex, config: Config): Map<string, string[]> {
  const known = families.get(config);
  if (known?.index === index) return known.lines;
  const entries = [...(config.settings.values.apis ?? []), ...(config.apx.values.external_apis ?? [])];
  const ids = [...index.ids(), ...index.ids(apxTagFormat(config)), ...config.catalog.keys()];
  const lines = new Map<string, string[]>();
  for (const id of new Set([...ids, ...entries.flatMap((entry) => entry.id ?? [])])) {
    lines.set(familyOfId(id), [...(lines.get(familyOfId(id)) ?? []), id]);
  }
  families.set(config, { index, lines });
  return lines;
}
