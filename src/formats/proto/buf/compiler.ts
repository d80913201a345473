import { SchemaError } from "../../../model/errors.ts";
import { groupBy, remember } from "../../../model/memo.ts";
import { folderOf } from "../../../workspace/paths.ts";
import type { Unit } from "../sources/sources.ts";
import type { Buf } from "./buf.ts";
import { build, needsRegistry } from "./build.ts";
import type { Image } from "./image.ts";

/** Units that were compiled together. */
export interface Batch {
  units: readonly Unit[];
  image: Image;
}

type Outcomes = Map<Unit, Batch | SchemaError>;

export class Compiler {
  readonly #buf: Buf;
  readonly #outcomes = new Map<Unit, Promise<Outcomes>>();

  constructor(buf: Buf) {
    this.#buf = buf;
  }

  /** Starts to compile units, in as few runs of buf as leave each with the result that it would have alone. */
  start(units: readonly Unit[]): void {
    for (const group of groupCompatible(units)) {
      const outcomes = compileGroup(this.#buf, group);
      // A failure is for whoever asks for one of these units, and perhaps nobody does.
      outcomes.catch(() => undefined);
      for (const unit of group) this.#outcomes.set(unit, outcomes);
    }
  }

  async batchOf(unit: Unit): Promise<Batch> {
    const outcomes = await remember(this.#outcomes, unit, () => compileGroup(this.#buf, [unit]));
    const outcome = outcomes.get(unit);
    if (outcome && !(outcome instanceof SchemaError)) return outcome;
    throw outcome;
  }
}

async function compileGroup(buf: Buf, units: readonly Unit[]): Promise<Outcomes> {
  const [first] = units;
  if (!first) return new Map();
  const files = new Map(units.flatMap((unit) => [...unit.files]));
  const { image, faults } = await build(buf, { ...first, files });
  if (image) {
    const batch = { units, image };
    return new Map(units.map((unit) => [unit, batch]));
  }
  if (units.length === 1) return new Map([[first, asOne(faults)]]);

  // A fault may be a clash between two units, so a suspect is judged alone.
  const suspected = units.filter((unit) => faultsIn(unit, faults).length > 0);
  const suspects = suspected.length > 0 ? suspected : units;
  const outcomes: Outcomes = new Map();
  const proven: SchemaError[] = [];
  for (const unit of suspects) {
    const inherited = faultsIn(unit, proven);
    const alone = inherited.length > 0 ? asOne(inherited) : (await compileGroup(buf, [unit])).get(unit);
    if (alone) outcomes.set(unit, alone);
    if (alone instanceof SchemaError && inherited.length === 0) proven.push(alone, ...alone.others);
  }
  const rest = units.filter((unit) => !outcomes.has(unit));
  return new Map([...outcomes, ...(await compileGroup(buf, rest))]);
}

function faultsIn(unit: Unit, faults: readonly SchemaError[]): SchemaError[] {
  const paths = new Set([...unit.files.values()].map((file) => file.path));
  return faults.filter((fault) => paths.has(fault.position.file));
}

function asOne([first, ...others]: readonly SchemaError[]): SchemaError {
  if (!first) throw new Error("A build failed with no fault.");
  return new SchemaError(first.reason, first.position, others);
}

function groupCompatible(units: readonly Unit[]): Unit[][] {
  const groups: { units: Unit[]; claims: Map<string, unknown> }[] = [];
  for (const unit of units) {
    const claims = claimsOf(unit);
    const fits = (held: Map<string, unknown>): boolean =>
      claims.every(([key, value]) => !held.has(key) || held.get(key) === value);
    let group = groups.find((candidate) => fits(candidate.claims));
    if (!group) groups.push((group = { units: [], claims: new Map() }));
    group.units.push(unit);
    for (const [key, value] of claims) group.claims.set(key, value);
  }
  return groups.map((group) => group.units);
}

/** What the units of one compilation must agree on. */
function claimsOf(unit: Unit): [string, unknown][] {
  const files = [...unit.files.values()];
  const claims = new Map<string, unknown>([
    ["tree", unit.tree],
    ["resolver", unit.resolver],
    // A registry that cannot be reached must fail only the units that need it.
    ["registry", needsRegistry(unit) && unit.home.module?.file],
  ]);
  for (const { name, path, imports } of files) {
    claims.set(`file ${name}`, [path, ...imports.map((entry) => entry.target)].join("\n"));
  }
  // Outside a buf workspace, one package name in two folders may be two unrelated packages.
  if (!unit.home.module) {
    for (const [name, members] of groupBy(files, (file) => file.package)) {
      const folders = new Set(members.map((file) => folderOf(file.path)));
      claims.set(`package ${name}`, [...folders].sort().join("\n"));
    }
  }
  return [...claims];
}
