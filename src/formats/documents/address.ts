// An address names a document: a path in the tree, or an absolute URI. It has no fragment.
import { posix } from "node:path";
import type { Tree } from "../../workspace/tree.ts";
import { scanAll } from "./scan.ts";
import { topLevelScalar } from "./top-level.ts";

export function isDocumentPath(path: string): boolean {
  return /\.(json|ya?ml)$/i.test(path);
}

export function isUri(address: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(address);
}

/** Whether a tree can be asked for it. One that is a repository refuses a path that climbs above its root. */
export function isRelativePath(address: string): boolean {
  return !isUri(address) && !/^(\/|[a-z]:\/)/i.test(address);
}

export function leavesTree(address: string): boolean {
  return /^(\.\.(\/|$)|\/|file:|[a-z]:\/)/i.test(address);
}

/** Undoes percent-encoding. People also write a bare `%`, which then stands for itself. */
export function decodePercent(text: string): string {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function splitReference(ref: string): [target: string, fragment: string] {
  const hash = ref.indexOf("#");
  return hash === -1 ? [ref, ""] : [ref.slice(0, hash), ref.slice(hash + 1)];
}

/** The address that `target` names when it is written in the document at `base`. */
export function joinAddress(base: string, target: string): string {
  if (target === "") return base;
  if (isUri(target)) return URL.canParse(target) ? new URL(target).href : target;
  if (isUri(base)) return URL.canParse(target, base) ? new URL(target, base).href : target;
  const path = decodePercent(target).replaceAll("\\", "/");
  return /^(\/|[a-z]:\/)/i.test(path) ? path : posix.join(posix.dirname(base), path);
}

/** Python's validators read `file:b.json` and `file://b.json` as a neighbour's path, and their users write them so. */
export function withoutFileScheme(target: string): string {
  return target.replace(/^file:(\/\/(?=[^/]+$|\.\.?\/)|(?!\/))/i, "");
}

/** The address that a file gives itself with `$id`, or draft 4's `id`. */
export function scanIdentity(text: string, path: string): string | undefined {
  const id = topLevelScalar(text, "$id") ?? (text.includes("draft-04/") ? topLevelScalar(text, "id") : "");
  return id ? joinAddress(path, splitReference(id)[0]) : undefined;
}

const identityIndexes = new WeakMap<Tree, Promise<Map<string, string[]>>>();

/** The file whose `$id` is this address; of several, the one nearest to `from`. */
export async function findByIdentity(tree: Tree, address: string, from: string): Promise<string | undefined> {
  const index = identityIndexes.get(tree) ?? indexIdentities(tree);
  identityIndexes.set(tree, index);
  const distance = (path: string): number => posix.relative(`/${from}`, `/${path}`).split("/").length;
  return (await index).get(address)?.toSorted((a, b) => distance(a) - distance(b))[0];
}

async function indexIdentities(tree: Tree): Promise<Map<string, string[]>> {
  const index = new Map<string, string[]>();
  const paths = (await tree.files()).filter(
    (path) => isDocumentPath(path) && !path.includes("node_modules/"),
  );
  const identities = await scanAll(tree, paths, scanIdentity);
  for (const [path, identity] of identities) index.set(identity, [...(index.get(identity) ?? []), path]);
  return index;
}
