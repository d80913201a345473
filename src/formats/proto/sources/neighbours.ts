import { groupBy, remember } from "../../../model/memo.ts";
import { type BufModule, rootFor } from "./buf-yaml.ts";
import { sourcesOf, type Unit } from "./sources.ts";

interface Member {
  path: string;
  package: string;
  /** The packages that it imports. */
  uses: string[];
}

export interface Clash {
  type: string;
  path: string;
  other: string;
}

/** A module's files, by package. */
type Packages = ReadonlyMap<string, Member[]>;

const packagesByModule = new WeakMap<BufModule, Promise<Packages>>();

/** The other files of a unit's module that share a package with it, or close a cycle of packages with it. */
export async function neighboursOf(unit: Unit): Promise<string[]> {
  const { module } = unit.home;
  if (!module) return [];
  const packages = await remember(packagesByModule, module, () => packagesOf(unit, module));
  const names = new Set(unit.own.map((file) => file.package).filter(Boolean));
  const members = [...names].flatMap((name) => [
    ...(packages.get(name) ?? []),
    ...cyclesThrough(name, packages),
  ]);
  const paths = new Set(members.map((member) => member.path));
  for (const { path } of unit.own) paths.delete(path);
  return [...paths];
}

/** What a unit declares though a neighbour does too, so that their module does not build. */
export async function clashesOf({ tree, own }: Unit, neighbours: readonly string[]): Promise<Clash[]> {
  const sources = await sourcesOf(tree);
  const owners = new Map<string, string>();
  for (const path of neighbours)
    for (const type of (await sources.factsOf(path)).types) owners.set(type, path);
  const clashes: Clash[] = [];
  for (const { path } of own) {
    for (const type of (await sources.factsOf(path)).types) {
      const other = owners.get(type);
      if (other !== undefined) clashes.push({ type, path, other });
    }
  }
  return clashes;
}

async function packagesOf({ tree, resolver }: Unit, module: BufModule): Promise<Packages> {
  const sources = await sourcesOf(tree);
  const paths = sources.files.filter((path) => rootFor(module, path) !== undefined);
  const files = await Promise.all(paths.map(async (path) => ({ path, ...(await sources.factsOf(path)) })));
  const packageByName = new Map(files.map((file) => [resolver.nameOf(file.path), file.package]));
  const members = files.map(({ path, package: name, imports }) => {
    const uses = imports.flatMap((entry) => packageByName.get(entry.name) || []);
    return { path, package: name, uses: uses.filter((other) => other !== name) };
  });
  return groupBy(members, (member) => member.package);
}

/** The files on the shortest ways by which imports lead from a package back to it. */
function cyclesThrough(start: string, packages: Packages): Member[] {
  const ways = new Map<string, Member[]>([[start, []]]);
  const found: Member[] = [];
  // A Map's iterator also visits what is added on the way.
  for (const [name, way] of ways) {
    for (const member of packages.get(name) ?? []) {
      for (const next of member.uses) {
        if (next === start) found.push(...way, member);
        else if (!ways.has(next)) ways.set(next, [...way, member]);
      }
    }
  }
  return found;
}
