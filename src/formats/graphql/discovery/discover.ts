import type { ApiSource, DiscoveryRequest } from "../../format.ts";
import { isGraphqlPath } from "../names.ts";
import type { Group } from "./group.ts";
import { groupParts } from "./grouping.ts";
import { areApart, commonFolder, type Part, readParts } from "./places.ts";

export async function discoverSchemas(request: DiscoveryRequest): Promise<ApiSource[]> {
  const { tree, candidates, declared } = request;
  const isCandidate = new Set(candidates);
  const outside = (await tree.files()).filter((file) => isGraphqlPath(file) && !isCandidate.has(file));
  const all = (await readParts(tree, [...candidates, ...outside])).filter(
    ({ file, content }) => content === "schema" || declared.has(file),
  );
  const parts = all.filter(({ file }) => isCandidate.has(file));
  const others = all.filter(({ file }) => !isCandidate.has(file));
  const groups = groupParts(parts, others);

  const owned = groups.map((group) => ownFiles(group, groups).filter((file) => isCandidate.has(file)));
  const paths = candidates.length === 1 ? parts.map((part) => pathAmong(all, part)) : owned.map(pathOf);
  return groups.map((group, index) => {
    const [files = [], path = ""] = [owned[index], paths[index]];
    return {
      tree,
      path: paths.indexOf(path) === paths.lastIndexOf(path) ? path : group.first.file,
      files,
      reaches: [...group.parts].map(({ file }) => file).filter((file) => !files.includes(file)),
      toolFiles: [],
      // A schema has no title. Its folder recognises it when its one file is split into many, or the reverse.
      name: `graphql in ${commonFolder(files)}`,
    };
  });
}

function ownFiles(group: Group, groups: readonly Group[]): string[] {
  const isShared = (part: Part): boolean =>
    groups.some((other) => other !== group && other.parts.has(part) && !areApart(other.first, part));
  return [...group.parts]
    .filter((part) => part === group.first || (!areApart(group.first, part) && !isShared(part)))
    .map(({ file }) => file)
    .sort();
}

function pathOf(files: readonly string[]): string {
  return files.length === 1 ? (files[0] ?? "") : commonFolder(files);
}

/** A file that is named alone stands for the whole schema of which it is a part. */
function pathAmong(all: readonly Part[], part: Part): string {
  const groups = groupParts(all);
  const files = groups.filter((group) => group.parts.has(part)).flatMap((group) => ownFiles(group, groups));
  return pathOf([...new Set([part.file, ...files])]);
}
