import { Group } from "./group.ts";
import { isRoot } from "./outline.ts";
import { areApart, nearness, type Part } from "./places.ts";

/**
 * Sorts files into schemas. SDL has no imports, so the names decide: a schema starts at a file with a query
 * type and takes the nearest file that defines each name that it lacks. Each file that is left joins the
 * nearest schema that it fits, or starts one. `others` are taken only where they are needed.
 */
export function groupParts(parts: readonly Part[], others: readonly Part[] = []): Group[] {
  const grouping = new Grouping(parts, others);
  for (const root of parts.filter(isRoot)) if (!grouping.isPlaced(root)) grouping.start(root);
  const depth = ({ file }: Part): number => file.split("/").length;
  let left = parts.toSorted((a, b) => depth(a) - depth(b));
  while ((left = left.filter((part) => !grouping.isPlaced(part))).length > 0) {
    const joined = left.filter((part) => grouping.isPlaced(part) || grouping.join(part));
    if (joined.length === 0 && left[0]) grouping.start(left[0]);
  }
  return grouping.groups;
}

class Grouping {
  groups: Group[] = [];
  readonly #candidates: ReadonlySet<Part>;
  readonly #definers = new Map<string, Part[]>();

  constructor(parts: readonly Part[], others: readonly Part[]) {
    this.#candidates = new Set(parts);
    for (const part of [...parts, ...others]) {
      for (const name of [...part.defines, ...part.borrows]) {
        this.#definers.set(name, [...(this.#definers.get(name) ?? []), part]);
      }
    }
  }

  /** A file in the standard layout belongs to the API there, whoever else uses it. */
  isPlaced(part: Part): boolean {
    return this.groups.some(
      (group) => group.parts.has(part) && (part.layout === undefined || !areApart(group.first, part)),
    );
  }

  start(part: Part): void {
    const group = new Group(part);
    this.groups.push(group);
    this.#complete(group, part);
  }

  /** Where two schemas have an equal claim, they share the file. */
  join(part: Part): boolean {
    const attracting = this.groups.filter((group) => group.attracts(part));
    const fitting = attracting.filter((group) => !group.clashesWith(part));
    // A file that cannot stand alone and clashes is a faulty part of its schema, which lint must see.
    const leaning = (group: Group): boolean =>
      !group.repeats(part) && (group.supplies(part) > 0 || [...part.extends].some((name) => group.has(name)));
    const nearest = best(fitting.length > 0 ? fitting : attracting.filter(leaning), (group) =>
      group.nearnessTo(part),
    );
    const homes = best(nearest, (group) => group.supplies(part));
    for (const group of homes) {
      group.add(part);
      this.#complete(group, part);
    }
    return homes.length > 0;
  }

  #complete(group: Group, added: Part): void {
    const queue = new Set([added]);
    for (const user of queue) {
      for (const need of user.needs) {
        const definer = group.has(need) ? undefined : this.#definerOf(need, user, group);
        if (!definer) continue;
        const merged = isRoot(definer) ? this.groups.find((each) => each.parts.has(definer)) : undefined;
        if (merged) this.groups = this.groups.filter((each) => each !== merged);
        for (const part of merged?.parts ?? [definer]) {
          group.add(part);
          queue.add(part);
        }
      }
    }
  }

  #definerOf(need: string, user: Part, group: Group): Part | undefined {
    const definers = (this.#definers.get(need) ?? []).filter((part) => {
      if (group.isFederatedWith(part) && part.borrows.size + user.borrows.size > 0) return false;
      // Servers supply most directives, so a stranger's definition of one is a coincidence.
      if (need.startsWith("@") && part.project !== user.project) return false;
      if (isRoot(part)) return !group.clashesWith(part) && group.mergesWith(part, need);
      return !group.clashesWith(part) || (this.#candidates.has(part) && !areApart(user, part));
    });
    const fitting = best(definers, (part) => Number(!group.clashesWith(part)));
    const inLine = best(fitting, (part) => Number(!areApart(user, part)));
    const nearest = best(inLine, (part) => nearness(user.file, part.file));
    return best(nearest, (part) => Number(!isRoot(part)))[0];
  }
}

function best<Item>(items: readonly Item[], score: (item: Item) => number): Item[] {
  if (items.length < 2) return [...items];
  const scores = items.map(score);
  const highest = Math.max(...scores);
  return items.filter((_, index) => scores[index] === highest);
}
