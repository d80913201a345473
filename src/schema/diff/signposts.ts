// Where every operation reaches every schema, a walk from each root costs roots × pairs. Signposts cost
// edits × pairs: each pair knows how far each edit is, and the way there is found without a search.
import { remember } from "../../model/memo.ts";
import type { Edit, Step } from "./edit.ts";
import type { Finding } from "./settle.ts";

/** A pair of schemas, with what is found there and where the walk goes on. */
interface Junction {
  index: number;
  findings: readonly Finding[];
  onward: readonly { steps: readonly Step[] }[];
  /** The indexes of those pairs. */
  indexes: readonly number[];
}

interface Distances {
  /** By a pair's index. Absent where the edit is out of reach. */
  from: Map<number, number>;
  /** How many of the junctions it covers. */
  covered: number;
}

export class Signposts {
  readonly #junctions: Junction[] = [];
  readonly #byIndex: Junction[] = [];
  /** For each pair, those that lead to it. */
  readonly #before: number[][] = [];
  #linked = 0;
  readonly #distances = new Map<Edit, Distances>();
  /** How many steps there are between the junctions. */
  size = 0;

  /** All that a junction leads to must be added before the next question. */
  add(junction: Junction): void {
    this.#junctions.push(junction);
    this.size += junction.indexes.length + 1;
  }

  /** Just what a breadth-first walk finds: by the first of the shortest ways, and in that order. */
  findings(root: number, edits: Iterable<Edit>): Finding[] {
    for (const junction of this.#junctions.slice(this.#linked)) {
      this.#byIndex[junction.index] = junction;
      for (const next of junction.indexes) (this.#before[next] ??= []).push(junction.index);
    }
    this.#linked = this.#junctions.length;
    return [...edits]
      .flatMap((edit) => this.#wayTo(edit, root) ?? [])
      .sort((a, b) => a.turns.length - b.turns.length || firstDifference(a.turns, b.turns))
      .map(({ finding }) => finding);
  }

  #wayTo(edit: Edit, root: number): { finding: Finding; turns: number[] } | undefined {
    const distances = this.#distancesTo(edit);
    let distance = distances.get(root);
    if (distance === undefined) return undefined;
    const [turns, steps] = [[] as number[], [] as Step[]];
    let here = this.#byIndex[root] as Junction;
    while (distance-- > 0) {
      const turn = here.indexes.findIndex((next) => distances.get(next) === distance);
      turns.push(turn);
      steps.push(...(here.onward[turn]?.steps ?? []));
      here = this.#byIndex[here.indexes[turn] as number] as Junction;
    }
    const place = here.findings.findIndex((each) => each.edit === edit);
    const finding = here.findings[place] as Finding;
    return { finding: { ...finding, steps: [...steps, ...finding.steps] }, turns: [...turns, place] };
  }

  /** No older junction leads to a newer one, so only the new ones need measuring. */
  #distancesTo(edit: Edit): Map<number, number> {
    const known = remember(this.#distances, edit, () => ({ from: new Map<number, number>(), covered: 0 }));
    const { from } = known;
    const rings: number[][] = [];
    for (const { index, findings, indexes } of this.#junctions.slice(known.covered)) {
      const distance = findings.some((each) => each.edit === edit)
        ? 0
        : indexes.reduce((least, next) => Math.min(least, (from.get(next) ?? Infinity) + 1), Infinity);
      if (distance < Infinity) (rings[distance] ??= []).push(index);
    }
    known.covered = this.#junctions.length;
    for (let distance = 0; distance < rings.length; distance++) {
      for (const index of rings[distance] ?? []) {
        if (from.has(index)) continue;
        from.set(index, distance);
        for (const earlier of this.#before[index] ?? []) (rings[distance + 1] ??= []).push(earlier);
      }
    }
    return from;
  }
}

function firstDifference(first: readonly number[], second: readonly number[]): number {
  const at = first.findIndex((turn, index) => turn !== second[index]);
  return (first[at] ?? 0) - (second[at] ?? 0);
}
