import { StewardError } from "../../../model/errors.ts";
import { groupBy, memoised, remember } from "../../../model/memo.ts";
import { createLineCounter } from "../../../workspace/document/parsed.ts";
import { folderOf, isWithin, treePath } from "../../../workspace/paths.ts";
import type { Draft, TextFile } from "../../draft/draft.ts";
import {
  appendingLines,
  type FileSplice,
  inFile,
  inserting,
  replacing,
  type Splice,
} from "../../draft/splice.ts";
import { versionIn, withoutV } from "../../versions.ts";
import type { Dependency, Ecosystem, Package } from "../ecosystem.ts";
import { foldersAbove } from "../folders.ts";
import { jvmImports } from "../maven/imports.ts";
import { manifestNames } from "../manifests.ts";
import { catalogDependencies } from "./catalog.ts";
import {
  type Declaration,
  declarationsIn,
  dependenciesBlockIn,
  type Variable,
  variableIn,
  type Value,
} from "./script.ts";

const manifests = manifestNames.gradle;

/** All the scripts of a repository, read once for all their dependencies. */
interface Build {
  declarations(name: string): Declaration[];
  /** Whether any of them gives the artifact a version. */
  isVersioned(name: string): boolean;
  variable(name: string): Variable;
}

const declarationsOf = memoised((manifest: TextFile) =>
  manifest.file.endsWith(".properties") ? [] : declarationsIn(manifest),
);

const buildOf = memoised((all: readonly TextFile[]): Build => {
  const files = all.filter(({ file }) => !file.endsWith(".toml"));
  const byName = groupBy(files.flatMap(declarationsOf), ({ name }) => name);
  const variables = new Map<string, Variable>();
  return {
    declarations: (name) => byName.get(name) ?? [],
    isVersioned: (name) => (byName.get(name) ?? []).some((each) => each.version ?? each.constraints[0]),
    variable: (name) => remember(variables, name, () => variableIn(files, name)),
  };
});

const lockFilesOf = memoised(({ own, generated }: Draft) =>
  [...own, ...generated].filter((file) => /(?:gradle\.lockfile|verification-metadata\.xml)$/.test(file)),
);

export const gradle: Ecosystem = {
  name: "gradle",
  kind: "maven",
  manifests,
  imports: jvmImports,

  async dependencies(manifest, draft) {
    const { file, text } = manifest;
    const build = buildOf(await draft.manifests(manifests));
    if (file.endsWith(".toml")) return catalogDependencies(manifest, build.isVersioned);
    const lineAt = createLineCounter(text);
    return declarationsOf(manifest).map((declaration): Dependency => ({
      file,
      line: lineAt(declaration.group.start),
      name: declaration.name,
      get version() {
        const { variable } = declaration;
        const stated = declaration.version ?? declaration.constraints[0];
        if (variable === undefined) return versionIn(stated?.isBare ? undefined : stated?.written);
        return versionIn(build.variable(variable).definitions[0]?.value);
      },
      moveTo: ({ to }) => moved(declaration, to, build),
    }));
  },

  add({ file, text }, { name, version }) {
    if (!/\.gradle(\.kts)?$/.test(file))
      throw new StewardError("This is no build script. Name one.", { file });
    const artifact = `${name}:${withoutV(version)}`;
    const line = file.endsWith(".kts") ? `implementation("${artifact}")` : `implementation '${artifact}'`;
    const block = dependenciesBlockIn(text);
    if (!block) return [appendingLines(text, `\ndependencies {\n    ${line}\n}`)];
    const body = text.slice(block.start, block.end);
    const indent = /\n([ \t]+)\S/.exec(body)?.[1] ?? "    ";
    return [
      inserting(block.start + body.trimEnd().length, `\n${indent}${line}${body.includes("\n") ? "" : "\n"}`),
    ];
  },

  refresh(manifest, draft) {
    const isRoot = (folder: string): boolean =>
      ["settings.gradle", "settings.gradle.kts"].some((name) => draft.has(treePath(folder, name)));
    const folder = foldersAbove(manifest).find(isRoot) ?? folderOf(manifest);
    const program = draft.has(treePath(folder, "gradlew")) ? "./gradlew" : "gradle";
    const commandFor = (lockFile: string): string[] | undefined => {
      const inBuild = folder === "" ? lockFile : lockFile.slice(folder.length + 1);
      if (inBuild === "gradle/verification-metadata.xml")
        return ["--write-verification-metadata", "sha256", "help"];
      if (!/(^|\/)gradle\.lockfile$/.test(inBuild)) return undefined;
      return [`--project-dir=${folderOf(inBuild) || "."}`, "dependencies", "--write-locks"];
    };
    return lockFilesOf(draft).flatMap((lockFile) => {
      const command = isWithin(lockFile, folder) && commandFor(lockFile);
      return command ? [{ lockFile, folder, command: [program, ...command], runsCode: true }] : [];
    });
  },
};

/** A variable is changed only where nothing but this artifact reads it. Otherwise the version is written out. */
function moved(declaration: Declaration, to: Package, build: Build): FileSplice[] {
  const { file, version, constraints } = declaration;
  const [group = "", artifact = ""] = to.name.split(":");
  const next = withoutV(to.version);
  const same = build.declarations(declaration.name);
  const names = [
    replacing(declaration.group, group),
    replacing(declaration.artifact, artifact),
    ...constraints.map((each) => writtenOut(each, next)),
  ];
  if (!version) {
    // A platform from elsewhere gave the version, and may not know the successor.
    return inFile(
      file,
      build.isVersioned(declaration.name) ? names : [...names, addingVersion(declaration, next)],
    );
  }
  const name = declaration.variable;
  // `version` is the project's own, which Gradle reads too.
  const { definitions, references } =
    name === undefined || name === "version" ? { definitions: [], references: 0 } : build.variable(name);
  const isThere = definitions.every(({ value }) => value === next);
  if (
    definitions.length > 0 &&
    (isThere || references === same.filter((other) => other.variable === name).length)
  ) {
    return [
      ...inFile(file, names),
      ...definitions.map((each) => ({ file: each.file, ...replacing(each, next) })),
    ];
  }
  return inFile(file, [...names, writtenOut(version, next)]);
}

function addingVersion({ file, group, artifact }: Declaration, next: string): Splice {
  if (artifact.start === group.end + 1) return inserting(artifact.end, `:${next}`);
  return inserting(
    artifact.end + 1,
    file.endsWith(".gradle") ? `, version: '${next}'` : `, version = "${next}"`,
  );
}

function writtenOut(version: Value, next: string): Splice {
  const strictness = version.written.endsWith("!!") ? "!!" : "";
  return replacing(version, version.isBare ? `"${next}"` : next + strictness);
}
