import { folderOf, isWithin } from "../../workspace/paths.ts";
import type { Draft } from "../draft/draft.ts";
import { dependenciesOn } from "../ecosystems/dependencies.ts";
import type { Dependency, Package } from "../ecosystems/ecosystem.ts";
import { ecosystems } from "../ecosystems/registry.ts";
import { majorOfVersion } from "../versions.ts";
import type { FoundUse } from "./pin.ts";

/** Whether any manifest lies outside the folders that have a file of pins. */
export function hasLooseManifests(draft: Draft, pinned: readonly string[]): boolean {
  return draft.own.some(
    (file) => ecosystems.some(({ manifests }) => manifests?.test(file)) && isLoose(file, pinned),
  );
}

function isLoose(file: string, pinned: readonly string[]): boolean {
  return !pinned.some((folder) => isWithin(file, folder));
}

/** The pins that package manifests imply, outside the `pinned` folders. */
export async function readPackagePins(
  draft: Draft,
  packages: readonly Package[],
  pinned: readonly string[],
): Promise<FoundUse[]> {
  const found: FoundUse[] = [];
  for (const kind of new Set(ecosystems.map((ecosystem) => ecosystem.kind))) {
    for (const dependency of await dependenciesOn(draft, kind, packages)) {
      const { file, line, name, version, override } = dependency;
      if (!isLoose(file, pinned)) continue;
      const named = packages.filter((each) => each.kind === kind && each.name === name);
      for (const id of await apisMeant(draft, dependency, named)) {
        found.push({ id, source: "package", file, line, version, override });
      }
    }
  }
  return found;
}

/** One Go module holds v0, v1 and v1beta1, so the imports must tell which are used. */
async function apisMeant(
  draft: Draft,
  { file, version }: Dependency,
  named: readonly Package[],
): Promise<Set<string>> {
  const idsOf = (packages: readonly Package[]): Set<string> =>
    new Set(packages.flatMap(({ id }) => id ?? []));
  if (idsOf(named).size < 2) return idsOf(named);
  const imports = ecosystems.find(({ kind }) => kind === named[0]?.kind)?.imports;
  const sources = [...draft.own, ...draft.generated].filter(
    (each) => isWithin(each, folderOf(file)) && imports?.files.test(each),
  );
  const used: Package[] = [];
  for await (const { text } of draft.texts(sources)) {
    used.push(...named.filter((each) => ['"', "/"].some((end) => text.includes(`${each.import}${end}`))));
  }
  const ofMajor = named.filter(({ id }) => id?.endsWith(`/v${majorOfVersion(version)}`));
  return idsOf(used.length > 0 ? used : ofMajor);
}
