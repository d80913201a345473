import fs from "node:fs/promises";
import path from "node:path";
import { Draft } from "../../../consumer/draft/draft.ts";
import {
  appendingLines,
  inserting,
  lineEnd,
  removing,
  replacing,
  type Splice,
} from "../../../consumer/draft/splice.ts";
import { type Directive, readDirectives } from "../../../consumer/ecosystems/go/go-mod.ts";
import { writeEdits } from "../../../consumer/plan/apply.ts";
import { folderOf, isWithin, treePath } from "../../../workspace/paths.ts";
import { decodeText } from "../../../workspace/text.ts";
import { exists } from "../../files.ts";
import { genFolder, type Overlay } from "../../overlays.ts";
import type { Project } from "../../project.ts";
import { latestGo } from "./module.ts";

export interface WorkspaceChange {
  /** From the repository's root. */
  file: string;
  /** Whole lines. */
  added: string[];
  removed: string[];
}

interface SyncOptions {
  dryRun?: boolean;
  /** Overlays that count as deleted. */
  without?: readonly Overlay[];
}

const valuesOf = (directives: readonly Directive[], verb: string): string[][] =>
  directives.filter((each) => each.verb === verb).map(({ words }) => words.map(({ value }) => value));

const lineOf = (verb: string, words: readonly string[]): string =>
  [verb, ...words.map((word) => (/[\s"()]/.test(word) ? JSON.stringify(word) : word))].join(" ");

/** Gives `go.work` an entry for each overlay. Only entries that lead into `internal/gen/go` are ever removed. */
export async function syncWorkspace(
  project: Project,
  overlays: readonly Overlay[],
  options: SyncOptions,
): Promise<WorkspaceChange> {
  const { run } = project;
  const draft = await Draft.open(run.head.tree);
  const file = await workFileOf(project);
  const text = await draft.text(file);
  const directives = readDirectives(text ?? "");
  const home = path.join(run.root, folderOf(file));
  const entryOf = (folder: string): string =>
    `./${path.posix.relative(`/${folderOf(file)}`, `/${folder}`)}`.replace(/\/$/, "");
  const entryFor = ({ folder }: Pick<Overlay, "folder">): string => entryOf(treePath(project.folder, folder));
  const goModAt = async (entry: string): Promise<Directive[]> =>
    readDirectives(
      decodeText(await fs.readFile(path.resolve(home, entry, "go.mod")).catch(() => Buffer.of())),
    );

  const ourFolders = [...overlays, ...(options.without ?? [])].map((overlay) => treePath(entryFor(overlay)));
  const ours: Directive[] = [];
  for (const directive of directives.filter(({ verb }) => verb === "use" || verb === "replace")) {
    const entry = treePath(directive.words.at(-1)?.value ?? "");
    const isGone =
      isWithin(entry, treePath(entryFor({ folder: genFolder({ name: "go" }) }))) &&
      !(await exists(path.resolve(home, entry, "go.mod")));
    if (isGone || ourFolders.includes(entry)) ours.push(directive);
  }

  // Once there is a go.work, Go builds no module that it leaves out.
  const modules = draft.own.filter((each) => /(^|\/)go\.mod$/.test(each) && isWithin(each, project.folder));
  const isNew = text === undefined;
  const theirs = isNew
    ? modules
        .filter((each) => !/(^|\/)(testdata|[._][^/]*)\/|internal\/gen\//.test(each))
        .map((each) => entryOf(folderOf(each)))
    : valuesOf(
        directives.filter((each) => !ours.includes(each)),
        "use",
      ).flat();
  const [wanted, versions, required] = [new Array<string[]>(), new Array<string>(), new Array<string[]>()];
  const used = new Map<string, string>();
  for (const entry of theirs) {
    const goMod = await goModAt(entry);
    const [module = ""] = valuesOf(goMod, "module").flat();
    if (isNew && module === "") {
      project.warnings.add(`${entry}/go.mod has no \`module\` line, so ${file} leaves it out.`);
      continue;
    }
    // A canonical repository has a go.mod beside each API, and no code there.
    if (isNew && (used.has(module) || overlays.some((overlay) => overlay.package === module))) continue;
    used.set(module, entry);
    required.push(...valuesOf(goMod, "require"));
    if (isNew) versions.push(...valuesOf(goMod, "go").flat());
    if (isNew) wanted.push(["use", entry]);
  }
  const replaced = valuesOf(
    directives.filter((each) => !ours.includes(each)),
    "replace",
  ).map(([module]) => module);
  for (const overlay of overlays.filter(({ origin }) => origin !== "release")) {
    const [entry, module] = [entryFor(overlay), overlay.package];
    if (used.has(module) || replaced.includes(module)) {
      project.warnings.add(`${file} takes ${module} from elsewhere, so ${entry} is left out.`);
      continue;
    }
    used.set(module, entry);
    versions.push(...valuesOf(await goModAt(entry), "go").flat());
    wanted.push(["use", entry]);
    // Go looks up every version that is required, even of a module in the workspace, and this one may be unpublished.
    for (const version of new Set(required.filter(([name]) => name === module).map(([, each = ""]) => each)))
      wanted.push(["replace", module, version, "=>", entry]);
  }
  if (overlays.length === 0) wanted.length = 0;

  const spelt = ({ verb, words }: Directive): string =>
    lineOf(
      verb,
      words.map(({ value }, index) => (index === words.length - 1 ? `./${treePath(value)}` : value)),
    );
  const lines = wanted.map(([verb = "", ...words]) => lineOf(verb, words));
  const dropped = ours.filter((directive) => !lines.includes(spelt(directive)));
  const fresh = lines.filter((line) => !ours.some((directive) => spelt(directive) === line));
  const change = { file, added: [...fresh], removed: dropped.map(spelt) };
  const splices: Splice[] = dropped.map((directive) => removing(text ?? "", directive));

  const stated = directives.find(({ verb }) => verb === "go")?.words[0];
  const needed = latestGo([...versions, ...(stated ? [stated.value] : [])]);
  if (lines.length > 0 && needed !== stated?.value) {
    splices.push(stated ? replacing(stated, needed) : inserting(0, `go ${needed}\n\n`));
    change.added.unshift(`go ${needed}`);
    if (stated) change.removed.unshift(`go ${stated.value}`);
  }
  const last = directives.findLast((each) => each.verb === "use" && !dropped.includes(each));
  const inBlock = last?.isInBlock ? fresh.filter((line) => line.startsWith("use ")) : [];
  if (last && inBlock.length > 0)
    splices.push(
      inserting(lineEnd(text ?? "", last.end), inBlock.map((line) => `\n\t${line.slice(4)}`).join("")),
    );
  const rest = fresh.filter((line) => !inBlock.includes(line));
  if (rest.length > 0) splices.push(appendingLines(text ?? "", rest.join("\n")));

  if (splices.length > 0 && !options.dryRun) {
    await draft.edit(file, splices);
    await writeEdits(run.root, draft.edits);
  }
  return change;
}

/** The one that Go would find from the project's folder, or else a new one there. */
async function workFileOf({ run, folder }: Project): Promise<string> {
  for (let at = folder; ; at = folderOf(at)) {
    if (await exists(path.join(run.root, at, "go.work"))) return treePath(at, "go.work");
    if (at === "") return treePath(folder, "go.work");
  }
}
