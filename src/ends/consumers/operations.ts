import type { Draft } from "../../consumer/draft/draft.ts";
import type { Package } from "../../consumer/ecosystems/ecosystem.ts";
import { withMentions } from "../../consumer/impact/mentions.ts";
import type { ApiSource, Format, FormatContext, Operation } from "../../formats/format.ts";
import type { NamedOperation } from "../../model/ends.ts";

export async function operationsIn(
  format: Format,
  sources: readonly ApiSource[],
  context: Pick<FormatContext, "host" | "options" | "head">,
): Promise<Operation[]> {
  const checker = await format.open({ ...context, apis: sources, notice: () => undefined });
  try {
    const operations: Operation[] = [];
    for (const source of checker.operations ? sources : [])
      operations.push(...(checker.operations?.(await checker.load(source)) ?? []));
    return operations;
  } finally {
    await checker.close?.();
  }
}

/** Those of an API's operations that a repository's source code names, by their id or their route. */
export async function namedIn(
  draft: Draft,
  operations: readonly Operation[],
  packages: readonly Package[],
): Promise<NamedOperation[]> {
  // `/` and `/{id}` are in every program.
  const routeOf = (name: string): string[] =>
    /^[A-Za-z]+ (\S+)$/
      .exec(name)
      ?.slice(1)
      .filter((route) => /\w/.test(route.replace(/\{[^{}]*\}/g, ""))) ?? [];
  const changes = operations.map(({ name, ids }) => ({
    ...{ rule: "", impact: "breaking" as const, message: "", operations: [name] },
    names: [...ids.slice(0, 1), ...routeOf(name)],
  }));
  const landmarks = operations.flatMap(({ name, ids }) => [...ids, ...routeOf(name)]);
  const homes = packages.flatMap(({ id }) => (id ? [`/${id}/`] : []));
  const found = await withMentions(
    { state: "compared", changes, warnings: [], landmarks },
    draft,
    packages.map((each) => ({ from: each, to: each })),
    // A copy of the API's own schemas names every operation.
    (file) => !homes.some((home) => `/${file}`.includes(home)),
  );
  return found.changes.flatMap(({ operations: [operation = ""], mentions: [first] }) =>
    first ? [{ operation, file: first.file, line: first.line }] : [],
  );
}
