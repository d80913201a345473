// An API may have several root files. Each is compared with its old self, so an operation that goes from one to
// another would read as removed here and added there. It is compared across the two files instead.
import type { ApiSource, Checker } from "../formats/format.ts";
import type { ChangeFact } from "../model/change.ts";
import { StewardError } from "../model/errors.ts";
import type { Facts } from "./examine.ts";
import { bothSides, type Pair } from "./pairing.ts";

/** One version of a root file. */
interface Root {
  source: ApiSource;
  pair: Pair<ApiSource>;
  loaded: unknown;
  operations: string[];
}

export async function followMovedOperations(
  checker: Checker,
  pairs: readonly Pair<ApiSource>[],
  facts: Facts,
): Promise<void> {
  const areRootFiles = pairs.flatMap(bothSides).every(({ path, files }) => files.includes(path));
  const hasLoss = pairs.some(({ after }) => !after) || facts.changes.some(({ side }) => side === "old");
  if (!checker.operations || pairs.length < 2 || !areRootFiles || !hasLoss) return;
  try {
    Object.assign(facts, await acrossFiles(checker, pairs, facts));
  } catch (error) {
    // Where a file cannot be read or compared, the removals stand.
    if (!(error instanceof StewardError)) throw error;
  }
}

async function acrossFiles(
  checker: Checker,
  pairs: readonly Pair<ApiSource>[],
  facts: Facts,
): Promise<Partial<Facts>> {
  const [olds, news] = [await rootsOf(checker, pairs, "before"), await rootsOf(checker, pairs, "after")];
  const [origins, heirs] = [soleOwners(olds), soleOwners(news)];
  const hasMoved = (operation: string): boolean => {
    const [origin, heir] = [origins.get(operation), heirs.get(operation)];
    return origin !== undefined && heir !== undefined && origin.pair !== heir.pair;
  };

  const changes = facts.changes.filter(({ operations }) => !isAll(operations, hasMoved));
  const skipped = new Map(facts.skipped.map((each) => [each.reason, each]));
  for (const origin of olds) {
    for (const heir of news) {
      const moved = new Set(origin.operations.filter((name) => hasMoved(name) && heirs.get(name) === heir));
      if (moved.size === 0) continue;
      const outcome = await checker.diff(origin.loaded, heir.loaded);
      changes.push(...limitedTo(moved, outcome.changes));
      for (const each of outcome.skipped ?? []) skipped.set(each.reason, each);
    }
  }
  const regrouped = [...olds, ...news].filter(({ operations }) => isAll(operations, hasMoved));
  return { changes, skipped: [...skipped.values()], regrouped: regrouped.map(({ source }) => source) };
}

async function rootsOf(
  checker: Checker,
  pairs: readonly Pair<ApiSource>[],
  side: "before" | "after",
): Promise<Root[]> {
  const roots: Root[] = [];
  for (const pair of pairs) {
    const source = pair[side];
    if (!source) continue;
    const loaded = await checker.load(source);
    const operations = checker.operations?.(loaded).map(({ name }) => name) ?? [];
    roots.push({ source, pair, loaded, operations });
  }
  return roots;
}

/** An operation that two files have, such as `GET /health`, has no owner: nothing tells which one moved. */
function soleOwners(roots: readonly Root[]): Map<string, Root | undefined> {
  const owners = new Map<string, Root | undefined>();
  for (const root of roots) {
    for (const operation of root.operations) owners.set(operation, owners.has(operation) ? undefined : root);
  }
  return owners;
}

function isAll(operations: readonly string[], holds: (operation: string) => boolean): boolean {
  return operations.length > 0 && operations.every(holds);
}

function limitedTo(wanted: ReadonlySet<string>, changes: readonly ChangeFact[]): ChangeFact[] {
  return changes
    .map((change) => ({ ...change, operations: change.operations.filter((name) => wanted.has(name)) }))
    .filter(({ operations }) => operations.length > 0);
}
