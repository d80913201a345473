import { folderOf, isWithin } from "../../../workspace/paths.ts";
import { isUsualRoot } from "../names.ts";
import { isRoot } from "./outline.ts";
import { areApart, commonFolder, nearness, type Part } from "./places.ts";

/** The files that make one schema. */
export class Group {
  readonly first: Part;
  readonly parts = new Set<Part>();
  readonly #defines = new Set<string>();
  readonly #borrows = new Set<string>();
  readonly #members = new Set<string>();
  readonly #needs = new Set<string>();
  #folder: string;

  constructor(first: Part) {
    this.first = first;
    this.#folder = folderOf(first.file);
    this.add(first);
  }

  add(part: Part): void {
    this.parts.add(part);
    for (const name of part.defines) this.#defines.add(name);
    for (const name of part.borrows) this.#borrows.add(name);
    for (const name of part.members) this.#members.add(name);
    for (const name of part.needs) this.#needs.add(name);
    if (!areApart(this.first, part))
      this.#folder = commonFolder([`${this.#folder}/`.replace(/^\/$/, ""), part.file]);
  }

  has(name: string): boolean {
    return this.#defines.has(name) || this.#borrows.has(name);
  }

  /** How many of the types that a file needs are here. */
  supplies(part: Part): number {
    return [...part.needs].filter((name) => !name.startsWith("@") && this.has(name)).length;
  }

  /** Whether the file defines a field again. */
  clashesWith(part: Part): boolean {
    return [...part.members].some((member) => this.#members.has(member));
  }

  /** Whether all that the file defines is here already, as in a schema that was printed from its sources. */
  repeats(part: Part): boolean {
    return part.defines.size > 0 && [...part.members].every((member) => this.#members.has(member));
  }

  /** Whether the file is of another subgraph: one owns an entity that the other extends, or each has its `@link`. */
  isFederatedWith(part: Part): boolean {
    return (
      [...part.borrows].some((name) => this.#defines.has(name)) ||
      [...part.defines].some((name) => this.#borrows.has(name)) ||
      (part.needs.has("@link") && this.#needs.has("@link") && this.supplies(part) === 0)
    );
  }

  /** Whether a file that nothing here needs looks like a part of this schema all the same. */
  attracts(part: Part): boolean {
    if (areApart(this.first, part) || this.isFederatedWith(part)) return false;
    if (this.supplies(part) > 0 || part.layout !== undefined) return true;
    if (part.project !== this.first.project) return false;
    if (isWithin(part.file, this.#folder)) return true;
    // A subgraph extends Query without needing anyone to define it.
    if (part.needs.has("@key")) return false;
    return [...part.extends, ...part.defines].some(isUsualRoot) || part.extends.has("schema");
  }

  /** Whether a second file with a query type is a module of this schema, of the kind that servers merge. */
  mergesWith(root: Part, need: string): boolean {
    if (!isRoot(this.first)) return !areApart(this.first, root);
    const isSlight = need.startsWith("@") || root.scalars.has(need);
    if (isSlight && !isWithin(this.first.file, folderOf(root.file))) return false;
    return root.project === this.first.project && !areApart(this.first, root);
  }

  nearnessTo(part: Part): number {
    return Math.max(...[...this.parts].map(({ file }) => nearness(part.file, file)));
  }
}
