import type { Scanner, Tree } from "../../workspace/tree.ts";
import type { ApiSource, DiscoveryRequest } from "../format.ts";
import { findByIdentity, isDocumentPath, isRelativePath, isUri, leavesTree } from "./address.ts";
import { scanLinks, type Link } from "./links.ts";
import { scanAll } from "./scan.ts";
import { hasTopLevelEntries } from "./top-level.ts";

export { isDocumentPath } from "./address.ts";
export { hasTopLevelKey, infoTitle, topLevelScalar } from "./top-level.ts";

/** How a format knows its root files. Keep it in a constant: a file's facts are remembered for each kind. */
export interface DocumentKind {
  recognises(text: string, path: string): boolean;
  name?(text: string): string | undefined;
}

interface Root {
  name?: string;
  links: Link[];
  /** It has operations of its own, so it is an API even where another borrows from it. */
  standsAlone: boolean;
}

const scanners = new WeakMap<DocumentKind, Record<"recognised" | "declared", Scanner<Root | undefined>>>();

/** Finds a format's root files and what each reaches, without parsing any. */
export async function discoverDocuments(request: DiscoveryRequest, kind: DocumentKind): Promise<ApiSource[]> {
  const { tree, candidates, declared } = request;
  const scanner = scanners.get(kind) ?? {
    recognised: (text, path) => (kind.recognises(text, path) ? describeRoot(text, path, kind) : undefined),
    declared: (text, path) => describeRoot(text, path, kind),
  };
  scanners.set(kind, scanner);

  const named = candidates.filter((path) => declared.has(path));
  const others = candidates.filter((path) => !declared.has(path) && isDocumentPath(path));
  const roots = new Map([
    // A declared file that cannot be read stays an API, so that it fails.
    ...named.map((path): [string, Root] => [path, { links: [], standsAlone: true }]),
    ...(await scanAll(tree, named, scanner.declared)),
    ...(await scanAll(tree, others, scanner.recognised)),
  ]);

  const reach = await findReach(tree, roots);
  // Files that refer to each other in a cycle all stay, unless something outside the cycle reaches them.
  const parts = new Set(
    [...reach].flatMap(([path, reached]) => [...reached].filter((other) => !reach.get(other)?.has(path))),
  );
  return [...roots]
    .filter(([path, root]) => declared.has(path) || root.standsAlone || !parts.has(path))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([path, { name }]) => {
      const reaches = [...(reach.get(path) ?? [])].filter((other) => other !== path).sort();
      return { tree, path, files: [path], reaches, toolFiles: [], name };
    });
}

function describeRoot(text: string, path: string, kind: DocumentKind): Root {
  const standsAlone = ["paths", "channels", "webhooks"].some((key) => hasTopLevelEntries(text, key));
  // A slice would keep the whole text of every API alive.
  return structuredClone({ name: kind.name?.(text), links: scanLinks(text, path), standsAlone });
}

async function findReach(tree: Tree, roots: Map<string, Root>): Promise<Map<string, Set<string>>> {
  const edges = new Map<string, string[]>();
  const links = new Map([...roots].map(([path, root]) => [path, root.links]));
  for (let wave = [...roots.keys()]; wave.length > 0;) {
    const scan = async (paths: string[]): Promise<void> => {
      const unread = [...new Set(paths)].filter((path) => isRelativePath(path) && !links.has(path));
      for (const [path, found] of await scanAll(tree, unread, scanLinks)) links.set(path, found);
    };
    await scan(wave.flatMap((path) => links.get(path)?.flat() ?? []));
    for (const path of wave) {
      const targets = await Promise.all(
        (links.get(path) ?? []).map(async ([byPath, byIdentity]) => {
          const known = [byPath, byIdentity].filter((address) => links.has(address));
          return known.length > 0 ? known : [(await findByIdentity(tree, byIdentity, path)) ?? byPath];
        }),
      );
      edges.set(
        path,
        targets.flat().filter((target) => links.has(target) || isInTree(target)),
      );
    }
    wave = [...new Set(wave.flatMap((path) => edges.get(path) ?? []))].filter((path) => !edges.has(path));
    await scan(wave);
  }
  return new Map([...roots.keys()].map((root) => [root, reachableFrom(root, edges)]));
}

function reachableFrom(root: string, edges: Map<string, string[]>): Set<string> {
  const reached = new Set(edges.get(root));
  for (const path of reached) for (const next of edges.get(path) ?? []) reached.add(next);
  return reached;
}

function isInTree(address: string): boolean {
  return !isUri(address) && !leavesTree(address);
}
