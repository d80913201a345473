// An entry whose path or id is misspelt gives its lifecycle to nothing, and would go unnoticed.
import { layoutOf, lineOfId } from "../model/api-id.ts";
import { isEnding } from "../model/lifecycle.ts";
import { didYouMean } from "../model/suggest.ts";
import { treePath } from "../workspace/paths.ts";
import type { Run, Side } from "./start.ts";

export async function noteStrayEntries(run: Run, base: Side | undefined): Promise<void> {
  const { file, values } = run.head.config.settings;
  const sides = base ? [run.head, base] : [run.head];
  const note = (name: string, cause: string): void =>
    void run.notices.add(`The entry for \`${name}\` in ${file} has no effect: ${cause}`);
  let known: Set<string> | undefined;
  for (const { id = "", path, lifecycle } of values.apis ?? []) {
    // The entry of an API that has ended may outlive its files.
    const hasEnded = isEnding(lifecycle);
    if (path !== undefined) {
      if (!hasEnded && !(await exists(path, sides))) note(path, "there is no such file or folder.");
      continue;
    }
    known ??= await knownIds(run, sides);
    if (known.has(id)) continue;
    const sameLine = [...known].filter((other) => lineOfId(other) === lineOfId(id));
    const hint = didYouMean(id, sameLine);
    if (hint || !hasEnded) note(id, `no API here has that id.${hint || " Add the `path` of its schema."}`);
  }
}

async function exists(path: string, sides: readonly Side[]): Promise<boolean> {
  const kinds = sides.map(({ tree }) => tree.kindOf(treePath(path)).catch(() => "file"));
  return (await Promise.all(kinds)).some(Boolean);
}

async function knownIds(run: Run, sides: readonly Side[]): Promise<Set<string>> {
  const { settings, apx, catalog } = run.head.config;
  const entries = settings.values.apis ?? [];
  const formats = new Set(entries.flatMap(({ id }) => id?.split("/", 1) ?? []));
  const files = (await Promise.all(sides.map(({ tree }) => tree.files()))).flat();
  return new Set([
    ...files.flatMap((file) => [...formats].flatMap((format) => layoutOf(format, file)?.id ?? [])),
    ...entries.flatMap(({ id, path }) => (id !== undefined && path !== undefined ? id : [])),
    ...(apx.values.external_apis ?? []).flatMap(({ id }) => id ?? []),
    ...catalog.keys(),
    ...(await run.releases()).ids(),
  ]);
}
