import type { ChangeFact, Skipped } from "../../model/change.ts";
import { SchemaError } from "../../model/errors.ts";
import { stringifyJson } from "../../model/json.ts";
import type { ApiSource, DiffOutcome, FormatContext } from "../format.ts";
import { type Contracts, contractsIn, formatOf, labelOf, pairContracts } from "./contracts.ts";
import type { Origins } from "./origins.ts";
import type { Project, Protocol } from "./project.ts";

/** One version of a project with its output. */
export interface Emitted {
  project: Project;
  files: ReadonlyMap<string, string>;
  /** Absent where the output is the committed one. */
  origins?: Origins;
}

const nouns = { openapi: "OpenAPI document", jsonschema: "JSON Schema", proto: "protobuf package" };

/** What one protocol's own format finds between the two outputs, placed in the source. */
export async function diffProtocol(
  protocol: Protocol,
  sides: Record<"old" | "new", Emitted>,
  context: FormatContext,
): Promise<Required<DiffOutcome>> {
  const contracts = {
    old: await contractsIn(sides.old.project, protocol, sides.old.files),
    new: await contractsIn(sides.new.project, protocol, sides.new.files),
  };
  const { changes, skipped } = await compare(protocol, contracts.old, contracts.new, context);
  const placed = new Map<string, ChangeFact>();
  for (const change of changes) {
    const { project, origins } = sides[change.side];
    const text = contracts[change.side].texts.get(change.file);
    const origin =
      text === undefined ? undefined : await origins?.of(protocol, change.file, text, change.line);
    const isInTree =
      text === undefined || (!origin && (await project.tree.text(change.file).catch(() => "")) === text);
    const { file = project.entry, line = 1 } = isInTree ? change : (origin ?? {});
    // One edit shows in every version of a service, and in every schema that refers to the edited one.
    const cause = origin ? [file, line, change.message] : [change.file, change.line, change.message];
    const key = stringifyJson([change.rule, change.side, change.before, change.after, ...cause]);
    const first = placed.get(key) ?? { ...change, protocol, file, line };
    placed.set(key, { ...first, operations: [...new Set([...first.operations, ...change.operations])] });
  }
  return { changes: [...placed.values()], skipped };
}

async function compare(
  protocol: Protocol,
  old: Contracts,
  current: Contracts,
  context: FormatContext,
): Promise<Required<DiffOutcome>> {
  const pairs = pairContracts(protocol, old.sources, current.sources);
  const outcome = {
    changes: pairs.flatMap((pair) => arrivalOrLoss(protocol, pair)),
    skipped: [] as Skipped[],
  };
  const isSame = (before: ApiSource, after: ApiSource): boolean =>
    [...before.files, ...before.reaches, ...after.files, ...after.reaches].every(
      (file) => old.texts.has(file) && old.texts.get(file) === current.texts.get(file),
    );
  const work = pairs.flatMap(({ before, after }) =>
    before && after && !isSame(before, after) ? [{ before, after }] : [],
  );
  if (work[0] === undefined) return outcome;
  const apis = work.flatMap(({ before, after }) => [before, after]);
  const checker = await formatOf[protocol].open({
    ...context,
    apis,
    head: work[0].after.tree,
    released: undefined,
  });
  try {
    // A schema that others refer to speaks first, so that a change is told from its own side.
    for (const { before, after } of work.sort((a, b) => a.after.reaches.length - b.after.reaches.length)) {
      try {
        const { changes, skipped = [] } = await checker.diff(
          await checker.load(before),
          await checker.load(after),
        );
        const told = new Set(outcome.changes.map(spotOf));
        const fresh = changes.filter((change) => !told.has(spotOf(change)));
        outcome.changes.push(
          ...fresh.map((it) => ({ ...it, place: `${protocol} ${labelOf(before)} ${it.place}` })),
        );
        outcome.skipped.push(...skipped);
      } catch (error) {
        if (!(error instanceof SchemaError)) throw error;
        const reason = `The emitted ${nouns[protocol]} cannot be read, so it was not compared. ${error.message}`;
        outcome.skipped.push({ check: "breaking", reason });
      }
    }
  } finally {
    await checker.close?.();
  }
  return outcome;
}

function spotOf({ rule, side, file, line }: ChangeFact): string {
  return `${rule} ${side} ${file} ${line}`;
}

function arrivalOrLoss(
  protocol: Protocol,
  { before, after }: { before?: ApiSource; after?: ApiSource },
): ChangeFact[] {
  const source = before ?? after;
  if (!source || (before && after)) return [];
  const [label, file = source.path] = [labelOf(source), source.files[0]];
  const change = { place: `${protocol} ${label}`, file, line: 1, operations: [] };
  const what = `The ${nouns[protocol]} \`${label}\``;
  return before
    ? [
        {
          ...change,
          rule: "api-removed",
          impact: "breaking",
          side: "old",
          message: `${what} is no longer emitted`,
        },
      ]
    : [
        {
          ...change,
          rule: "api-added",
          impact: "safe",
          addition: true,
          side: "new",
          message: `${what} is new`,
        },
      ];
}
