import { createLineCounter } from "../../../workspace/document/parsed.ts";
import { folderOf, isWithin, treePath } from "../../../workspace/paths.ts";
import type { Draft, TextFile } from "../../draft/draft.ts";
import {
  appendingLines,
  indentAt,
  inFile,
  inserting,
  lineEnd,
  removing,
  replacing,
  type Splice,
} from "../../draft/splice.ts";
import { compareVersions } from "../../versions.ts";
import type { Dependency, Ecosystem, Move, Package } from "../ecosystem.ts";
import { nearest } from "../folders.ts";
import { manifestNames } from "../manifests.ts";
import { type Directive, readDirectives, replacementsIn, type Word } from "./go-mod.ts";
import { goImports, isUnder, moduleHolds, readImports } from "./imports.ts";
import { isOverlay, movedOverlay } from "./overlays.ts";

const goMod = manifestNames.go;
const goWork = /(^|\/)go\.work$/;

export const go: Ecosystem = {
  name: "go",
  kind: "go",
  manifests: goMod,
  imports: goImports,

  async dependencies(manifest, draft) {
    const { file, text } = manifest;
    const directives = readDirectives(text);
    const [work] = nearest(file, await draft.manifests(goWork));
    const inForce = replacementsIn([...readDirectives(work?.text ?? ""), ...directives]);
    const lineAt = createLineCounter(text);
    return directives.flatMap((directive): Dependency[] => {
      const [module, version] = directive.words;
      // An indirect requirement is some other module's pin.
      if (directive.verb !== "require" || directive.indirect || !module || !version) return [];
      const name = module.value;
      const override = inForce
        .get(name)
        ?.map(({ by }) => by[0]?.value ?? "")
        .find((by) => by !== name && !isOverlay(by));
      const moveTo = async (move: Move): Promise<ReturnType<typeof inFile>> =>
        inFile(file, await movedRequirement(manifest, directive, move, draft));
      return [{ file, line: lineAt(module.start), name, version: version.value, override, moveTo }];
    });
  },

  async follow(move, draft, isFree, warn) {
    for (const { file, text } of [...(await draft.manifests(goMod)), ...(await draft.manifests(goWork))]) {
      const directives = isFree(file) ? readDirectives(text) : [];
      const overlay = (word: Word | undefined): Splice[] => {
        const folder = word && movedOverlay(word.value, move);
        if (!word || !folder || folder === word.value) return [];
        warn(`${file} now names the overlay ${folder}. Generate it before the next build.`);
        return [replacing(word, folder)];
      };
      const uses = directives.flatMap(({ verb, words }) => (verb === "use" ? overlay(words[0]) : []));
      const replacements = (replacementsIn(directives).get(move.from.name) ?? []).flatMap(({ old, by }) => {
        const holdsVersion = by[0]?.value === move.from.name;
        const isAhead = move.from.name === move.to.name && compareVersions(by[1]?.value, move.to.version) > 0;
        const target = holdsVersion && !isAhead ? naming(by, move.to) : overlay(by[0]);
        return target.length > 0 ? [...naming(old, move.to), ...target] : [];
      });
      await draft.edit(file, [...uses, ...replacements]);
    }
  },

  add({ text }, added) {
    const last = readDirectives(text).findLast(({ verb, indirect }) => verb === "require" && !indirect);
    return [last ? requiringAfter(text, last, added) : appendingLines(text, `\nrequire ${spelled(added)}`)];
  },

  refresh(manifest, draft) {
    const folder = folderOf(manifest);
    const vendored = treePath(folder, "vendor/modules.txt");
    return [
      { lockFile: treePath(folder, "go.sum"), folder, command: ["go", "mod", "tidy"], runsCode: false },
      ...(draft.has(vendored)
        ? [{ lockFile: vendored, folder, command: ["go", "mod", "vendor"], runsCode: false }]
        : []),
    ];
  },
};

async function movedRequirement(
  { file, text }: TextFile,
  directive: Directive,
  { from, to }: Move,
  draft: Draft,
): Promise<Splice[]> {
  if (from.name === to.name) return naming(directive.words, to);
  // One module holds v1, v1beta1 and v0, and generated code keeps its imports.
  const paths = await importsOfModule(file, from, to, draft);
  const isKept = paths.some((path) => moduleHolds(from.name, path));
  if (isKept && !paths.some((path) => isUnder(path, to.import))) return [];

  const twin = readDirectives(text).find(
    ({ verb, words }) => verb === "require" && words[0]?.value === to.name,
  );
  if (!twin) return isKept ? [requiringAfter(text, directive, to)] : naming(directive.words, to);
  return [
    ...(isKept ? [] : [removing(text, directive)]),
    ...(compareVersions(twin.words[1]?.value, to.version) < 0 ? naming(twin.words, to) : []),
    ...(twin.indirect ? [replacing(twin.indirect, "")] : []),
  ];
}

async function importsOfModule(
  manifest: string,
  from: Package,
  to: Package,
  draft: Draft,
): Promise<string[]> {
  const all = [...draft.own, ...draft.generated].filter((file) => isWithin(file, folderOf(manifest)));
  const modules = all.filter((file) => goMod.test(file)).map((file) => ({ file }));
  const paths: string[] = [];
  for await (const { file, text } of draft.texts(all.filter((file) => goImports.files.test(file)))) {
    if (!text.includes(from.name) && !text.includes(to.name)) continue;
    if (nearest(file, modules)[0]?.file === manifest)
      paths.push(...readImports(text).imports.map(({ path }) => path));
  }
  return paths;
}

function naming([module, version]: Word[], to: Package): Splice[] {
  return [
    ...(module ? [replacing(module, to.name)] : []),
    ...(version ? [replacing(version, to.version)] : []),
  ];
}

function requiringAfter(text: string, directive: Directive, added: Package): Splice {
  const start = directive.isInBlock ? indentAt(text, directive.start) : "require ";
  return inserting(lineEnd(text, directive.end), `\n${start}${spelled(added)}`);
}

function spelled({ name, version }: Package): string {
  return `${name} ${version}`;
}
