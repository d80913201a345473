import { idOf, nameFor } from "../../idl/lookup.ts";
import type { Place, Protocol, Schema } from "../../idl/model.ts";
import type { TracedFile } from "../../idl/target.ts";
import type { ChangeFact } from "../../model/change.ts";
import { SchemaError, StewardError } from "../../model/errors.ts";
import { stringifyJson } from "../../model/json.ts";
import { MemoryTree } from "../../workspace/memory-tree.ts";
import type { ApiSource, DiffOutcome, Format, FormatContext } from "../format.ts";
import { graphql } from "../graphql/index.ts";
import { openApi } from "../openapi/index.ts";
import { proto } from "../proto/index.ts";
import type { Contracts } from "./contracts.ts";
import { graphqlArtefacts } from "./graphql-artefacts.ts";
import { withRenumberingFolded } from "./renumbering.ts";

const engines: Record<Protocol, { format: Format; label: string }> = {
  graphql: { format: graphql, label: "GraphQL" },
  proto: { format: proto, label: "Protobuf" },
  openapi: { format: openApi, label: "OpenAPI" },
};

/** Has a protocol's own engine compare what the two versions generate, and moves each change to its source line. */
export async function diffProtocol(
  protocol: Protocol,
  before: Contracts,
  after: Contracts,
  context: FormatContext,
): Promise<DiffOutcome> {
  const { format, label } = engines[protocol];
  const files = { old: (await before.of(protocol)).files, new: (await after.of(protocol)).files };
  const textOf = (side: readonly TracedFile[]): string => side.map(({ content }) => content).join();
  if (textOf(files.old) === textOf(files.new)) return { changes: [] };

  const { changes, skipped } = await compare(format, sourceOf(files.old), sourceOf(files.new), context);
  const origins = new Map<
    TracedFile | undefined,
    Awaited<ReturnType<NonNullable<TracedFile["origins"]>>> | undefined
  >();
  const isArtefact = protocol === "graphql" ? graphqlArtefacts(before.schema, files.new) : () => false;
  const placed: ChangeFact[] = [];
  for (const change of protocol === "proto" ? withRenumberingFolded(changes, files) : changes) {
    if (isArtefact(change)) continue;
    const generated = files[change.side].find(({ path }) => path === change.file);
    if (!origins.has(generated)) origins.set(generated, await generated?.origins?.());
    const origin = origins.get(generated)?.[lineIndexOf(change, generated)] ?? {
      file: (change.side === "old" ? before : after).schema.source,
      line: 1,
    };
    const removed = removedValue(change, origin, before.schema, after.schema);
    const { file, line } = removed ?? origin;
    placed.push({
      ...change,
      ...(removed && { side: "old" }),
      protocol,
      file,
      line,
      place: `${protocol} ${change.place}`,
      message: `${label}: ${change.message}`,
    });
  }
  return { changes: placed, skipped };
}

/** OpenAPI's engine points at an enum's list, and the value is on a line below. */
function lineIndexOf({ rule, line, before, after }: ChangeFact, generated: TracedFile | undefined): number {
  if (!generated || !/^(request|response)-enum-value-/.test(rule)) return line - 1;
  const item = stringifyJson([after ?? before].flat()[0]);
  const lines = generated.content.split("\n");
  for (let index = line; index < lines.length && !/^\s*]/.test(lines[index] ?? ""); index++) {
    if (lines[index]?.trim().replace(/,$/, "") === item) return index;
  }
  return line - 1;
}

/** Where the baseline had a value that OpenAPI's engine reports at the enum that is left. */
function removedValue(change: ChangeFact, at: Place, before: Schema, after: Schema): Place | undefined {
  if (change.side === "old" || !/^(request|response)-enum-value-removed$/.test(change.rule)) return undefined;
  const left = after.declarations.find(
    (it) => it.kind === "enum" && it.at.file === at.file && it.at.line === at.line,
  );
  const earlier = left && before.declarations.find((it) => idOf(it) === idOf(left));
  const [name] = [change.before].flat();
  return earlier?.kind === "enum"
    ? earlier.values.find((value) => nameFor(value, "openapi") === name)?.at
    : undefined;
}

function sourceOf(files: readonly TracedFile[]): ApiSource {
  const paths = files.map(({ path }) => path);
  const tree = new MemoryTree(new Map(files.map(({ path, content }) => [path, content])));
  return { tree, path: paths[0] ?? "", files: paths, reaches: [], toolFiles: [] };
}

async function compare(
  format: Format,
  before: ApiSource,
  after: ApiSource,
  { host, options, notice }: FormatContext,
): Promise<DiffOutcome> {
  const checker = await format.open({
    host,
    notice,
    options: { ...options, goImportPath: () => undefined },
    apis: [before, after],
    head: after.tree,
  });
  try {
    return await checker.diff(await checker.load(before), await checker.load(after));
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    throw new StewardError(
      `The generated ${format.name} cannot be compared. \`convert --to ${format.name}\` writes it. ${error.reason}`,
    );
  } finally {
    await checker.close?.();
  }
}
