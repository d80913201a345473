import { StewardError } from "../../../model/errors.ts";
import { folderOf, isWithin, treePath } from "../../../workspace/paths.ts";
import { readCode } from "../../draft/code.ts";
import type { TextFile } from "../../draft/draft.ts";
import {
  appendingLines,
  type FileSplice,
  inFile,
  inserting,
  lineAt,
  replacing,
  type Splice,
} from "../../draft/splice.ts";
import { versionIn, withoutV } from "../../versions.ts";
import type { Dependency, Ecosystem, Package } from "../ecosystem.ts";
import { foldersAbove } from "../folders.ts";
import { jvmImports } from "../maven/imports.ts";
import { manifestNames } from "../manifests.ts";
import { catalogDependencies } from "./catalog.ts";
import { type Declaration, declarationsIn, variableIn, variableOf, type Version } from "./script.ts";

const manifests = manifestNames.gradle;

export const gradle: Ecosystem = {
  name: "gradle",
  kind: "maven",
  manifests,
  imports: jvmImports,

  async dependencies(manifest, draft) {
    const { file, text } = manifest;
    if (file.endsWith(".toml")) return catalogDependencies(manifest);
    const declarations = file.endsWith(".properties") ? [] : declarationsIn(manifest);
    if (declarations.length === 0) return [];
    const build = (await draft.manifests(manifests)).filter((other) => !other.file.endsWith(".toml"));
    return declarations.map((declaration): Dependency => ({
      file,
      get line() {
        return lineAt(text, declaration.group.start);
      },
      name: declaration.name,
      get version() {
        const variable = variableOf(declaration);
        const stated = declaration.version ?? declaration.constraints[0];
        if (variable === undefined) return versionIn(stated?.isBare ? undefined : stated?.written);
        return versionIn(variableIn(build, variable).definitions[0]?.value);
      },
      moveTo: ({ to }) => moved(declaration, to, build),
    }));
  },

  add({ file, text }, { name, version }) {
    if (!/\.gradle(\.kts)?$/.test(file))
      throw new StewardError("This is no build script. Name one.", { file });
    const artifact = `${name}:${withoutV(version)}`;
    const line = file.endsWith(".kts") ? `implementation("${artifact}")` : `implementation '${artifact}'`;
    const { bare } = readCode(text, "jvm");
    const depthAt = (at: number): number =>
      bare.slice(0, at).split("{").length - bare.slice(0, at).split("}").length;
    const block = [...bare.matchAll(/(?<![\w.])dependencies\s*\{/g)].find(
      ({ index }) => depthAt(index) === 0,
    );
    if (!block) return [appendingLines(text, `\ndependencies {\n    ${line}\n}`)];
    const start = block.index + block[0].length;
    const close =
      [...bare.matchAll(/\}/g)].find(({ index }) => index >= start && depthAt(index) === 1)?.index ?? start;
    const body = text.slice(start, close);
    const indent = /\n([ \t]+)\S/.exec(body)?.[1] ?? "    ";
    return [inserting(start + body.trimEnd().length, `\n${indent}${line}${body.includes("\n") ? "" : "\n"}`)];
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
    return [...draft.own, ...draft.generated].flatMap((lockFile) => {
      const command = isWithin(lockFile, folder) && commandFor(lockFile);
      return command ? [{ lockFile, folder, command: [program, ...command], runsCode: true }] : [];
    });
  },
};

/** A variable is changed only where nothing but this artifact reads it. Otherwise the version is written out. */
function moved(declaration: Declaration, to: Package, build: readonly TextFile[]): FileSplice[] {
  const { file, version, constraints } = declaration;
  const [group = "", artifact = ""] = to.name.split(":");
  const next = withoutV(to.version);
  const same = build.flatMap(declarationsIn).filter(({ name }) => name === declaration.name);
  const names = [
    replacing(declaration.group, group),
    replacing(declaration.artifact, artifact),
    ...constraints.map((each) => writtenOut(each, next)),
  ];
  if (!version) {
    // A platform from elsewhere gave the version, and may not know the successor.
    const isInOneString = declaration.artifact.start === declaration.group.end + 1;
    const needsVersion = isInOneString && !same.some((other) => other.version ?? other.constraints[0]);
    return inFile(file, needsVersion ? [...names, inserting(declaration.artifact.end, `:${next}`)] : names);
  }
  const name = variableOf(declaration);
  // `version` is the project's own, which Gradle reads too.
  const { definitions, references } =
    name === undefined || name === "version" ? { definitions: [], references: 0 } : variableIn(build, name);
  if (definitions.length > 0 && references === same.filter((other) => variableOf(other) === name).length) {
    return [
      ...inFile(file, names),
      ...definitions.map((each) => ({ file: each.file, ...replacing(each, next) })),
    ];
  }
  return inFile(file, [...names, writtenOut(version, next)]);
}

function writtenOut(version: Version, next: string): Splice {
  const strictness = version.written.endsWith("!!") ? "!!" : "";
  return replacing(version, version.isBare ? `"${next}"` : next + strictness);
}
