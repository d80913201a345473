import { StewardError, withDepthExplained } from "../../model/errors.ts";
import { refuseMishap } from "../../workspace/mishaps.ts";
import type { Draft } from "../draft/draft.ts";
import type { Dependency, Package, PackageKind } from "./ecosystem.ts";
import { ecosystems } from "./registry.ts";

/** The dependencies on any of these packages, in all manifests. */
export async function dependenciesOn(
  draft: Draft,
  kind: PackageKind,
  packages: readonly Package[],
): Promise<Dependency[]> {
  const names = new Set(packages.filter((each) => each.kind === kind).map(({ name }) => name));
  const found: Dependency[] = [];
  for (const ecosystem of ecosystems) {
    if (ecosystem.kind !== kind || !ecosystem.manifests || names.size === 0) continue;
    for (const manifest of await draft.manifests(ecosystem.manifests)) {
      try {
        refuseMishap(manifest.file, manifest.text);
        const all = (await ecosystem.dependencies?.(manifest, draft)) ?? [];
        found.push(...all.filter(({ name }) => names.has(name)));
      } catch (caught) {
        const error = withDepthExplained(caught, manifest.file);
        // A template that no tool could read is no trouble, unless it names one of the packages.
        const isNamed = [...names].some((name) => manifest.text.includes(name.replace(/.*:/, "")));
        if (isNamed || !(error instanceof StewardError)) throw error;
      }
    }
  }
  return found;
}
