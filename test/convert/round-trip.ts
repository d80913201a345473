import { planConversion } from "../../src/convert/plan.ts";
import { FolderTree } from "../../src/workspace/folder-tree.ts";
import type { Folder } from "../support/repo.ts";
import { check, testHost } from "../support/run.ts";

type Place = Pick<Folder, "dir" | "write">;

export function plan({ dir }: { dir: string }, source: string, ...to: string[]) {
  return planConversion(new FolderTree(dir), testHost(), { source, to });
}

/** Imports `old/<file>`, generates its language again in `new/`, and has our own engines compare the two. */
export async function roundTrip(folder: Place, file: string, language: string, via: "model" | "typemux") {
  const warnings = [];
  let source = `old/${file}`;
  if (via === "typemux") {
    const imported = await plan(folder, source, "typemux");
    warnings.push(...imported.warnings);
    folder.write({ [(source = "between/schema.typemux")]: imported.files[0]!.content });
  }
  const generated = await plan(folder, source, language);
  const name = (path: string) => (generated.files.length === 1 ? file.replace(/\.json$/, ".yaml") : path);
  folder.write(
    Object.fromEntries(generated.files.map(({ path, content }) => [`new/${name(path)}`, content])),
  );
  const { apis } = await check(folder, { command: "diff", targets: ["new"], against: "./old" });
  const failure = apis.find(({ error, skipped }) => error || skipped.length > 0);
  if (failure) throw new Error(JSON.stringify(failure.error ?? failure.skipped));
  return {
    warnings: [...warnings, ...generated.warnings],
    breaks: apis.flatMap(({ changes }) => changes.filter(({ impact }) => impact === "breaking")),
  };
}
