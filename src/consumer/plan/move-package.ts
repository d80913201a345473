import type { Draft } from "../draft/draft.ts";
import { saysGenerated } from "../draft/ownership.ts";
import type { FileSplice } from "../draft/splice.ts";
import { dependenciesOn } from "../ecosystems/dependencies.ts";
import type { Dependency, Move } from "../ecosystems/ecosystem.ts";
import { nearest } from "../ecosystems/folders.ts";
import { ecosystems } from "../ecosystems/registry.ts";
import { compareVersions, versionIn } from "../versions.ts";
import type { Scope } from "./scope.ts";

/** Moves the code, then the manifests, from one package to another. Says whether the repository uses it. */
export async function movePackage(
  draft: Draft,
  move: Move,
  scope: Scope,
  warn: (message: string) => void,
): Promise<boolean> {
  const { from, to } = move;
  const concerned = ecosystems.filter(({ kind }) => kind === from.kind);
  const read = async (): Promise<Dependency[]> =>
    (await dependenciesOn(draft, from.kind, [from])).filter(({ file }) => scope(file));
  const declared = await read();
  const overridden = declared.filter(({ override }) => override !== undefined);
  for (const { file, line, override } of overridden) {
    warn(`${file}:${line} takes ${from.name} from ${override}, so that project was left alone.`);
  }
  const isFree = (file: string): boolean =>
    scope(file) &&
    (overridden.length === 0 || !nearest(file, declared).some(({ override }) => override !== undefined));

  let isUsed = false;
  const isRenamed =
    from.import !== undefined &&
    to.import !== undefined &&
    (from.import !== to.import || (from.kind === "proto" && from.name !== to.name));
  for (const imports of isRenamed ? new Set(concerned.map((ecosystem) => ecosystem.imports)) : []) {
    const clue = imports.clue?.(from) ?? from.import ?? "";
    for await (const { file, text } of draft.texts(draft.own.filter((each) => imports.files.test(each)))) {
      if (!text.includes(clue) || !isFree(file) || saysGenerated(text)) continue;
      const splices = imports.rewrite(text, move, (message) => warn(`${file}: ${message}`));
      isUsed ||= splices.length > 0;
      await draft.edit(file, splices);
    }
  }

  const splices: FileSplice[] = [];
  const referredTo = new Set<string>();
  // A Gradle script is code and a manifest at once, so its offsets may have changed.
  for (const dependency of isUsed ? await read() : declared) {
    if (!isFree(dependency.file)) continue;
    const isBehind =
      dependency.version !== undefined && compareVersions(dependency.version, versionIn(to.version)) < 0;
    const own = from.name !== to.name || isBehind ? await dependency.moveTo(move) : [];
    splices.push(...own);
    for (const { file } of own) if (file !== dependency.file) referredTo.add(file);
  }
  await draft.editAll(splices);
  for (const file of referredTo) draft.markReferredTo(file);
  for (const ecosystem of concerned) await ecosystem.follow?.(move, draft, isFree, warn);
  return isUsed || splices.length > 0;
}
