import { XmlElement } from "@rgrove/parse-xml";
import { groupBy, memoised, remember } from "../../../model/memo.ts";
import type { TextFile } from "../../draft/draft.ts";
import {
  type FileSplice,
  indentAt,
  inFile,
  inserting,
  lineStart,
  removing,
  replacing,
  type Splice,
} from "../../draft/splice.ts";
import { compareVersions, versionIn, withoutV } from "../../versions.ts";
import type { Dependency, Ecosystem, Move } from "../ecosystem.ts";
import { jvmImports } from "./imports.ts";
import {
  childOf,
  childrenOf,
  definitionsOf,
  descendantsOf,
  interpolated,
  lineageOf,
  type Pom,
  pomFile,
  readablePoms,
  readPom,
  settingText,
  textOf,
} from "./pom.ts";

/** An element that names an artifact. */
interface Use {
  pom: Pom;
  lineage: Pom[];
  element: XmlElement;
  name: string;
}

/** All the POMs of a repository, read once for all their dependencies. */
interface Build {
  poms: Map<string, Pom>;
  byFile: Map<string, Use[]>;
  byName: Map<string, Use[]>;
  /** Whether a text such as `${ledger.version}` stands nowhere but in that field of that artifact. */
  isOnlyIn(name: string, field: string, written: string): boolean;
}

const buildOf = memoised((manifests: readonly TextFile[]): Build => {
  const poms = readablePoms(manifests);
  const uses = poms.flatMap((pom) => usesIn(pom, poms));
  const byName = groupBy(uses, ({ name }) => name);
  const answers = new Map<string, boolean>();
  return {
    poms: new Map(poms.map((pom) => [pom.file, pom])),
    byFile: groupBy(uses, ({ pom }) => pom.file),
    byName,
    isOnlyIn: (name, field, written) =>
      remember(answers, `${name} ${field} ${written}`, () => {
        const all = poms.reduce((sum, { project }) => sum + project.text.split(written).length - 1, 0);
        return all === byName.get(name)?.filter(({ element }) => textOf(element, field) === written).length;
      }),
  };
});

export const maven: Ecosystem = {
  name: "maven",
  kind: "maven",
  manifests: pomFile,
  imports: jvmImports,

  async dependencies(manifest, draft) {
    const build = buildOf(await draft.manifests(pomFile));
    const pom = build.poms.get(manifest.file) ?? readPom(manifest);
    const list = childOf(pom.project, "dependencies");
    return (build.byFile.get(pom.file) ?? []).map((use): Dependency => {
      const version = versionOf(use);
      return {
        file: pom.file,
        line: pom.lineAt((childOf(use.element, "artifactId") ?? use.element).start),
        name: use.name,
        version,
        override: textOf(use.element, "systemPath"),
        isManagedOnly: use.element.parent !== list,
        moveTo: (move) => moved(use, move, build),
      };
    });
  },

  add(manifest, { name, version }) {
    const { text, project } = readPom(manifest);
    const step = indentAt(text, childrenOf(project)[0]?.start ?? 0) || "  ";
    const [groupId, artifactId] = name.split(":");
    const fields = Object.entries({ groupId, artifactId, version: withoutV(version) });
    const wrapped = (tag: string, lines: string[]): string[] => [
      `<${tag}>`,
      ...lines.map((line) => step + line),
      `</${tag}>`,
    ];
    const entry = wrapped(
      "dependency",
      fields.map(([tag, value]) => `<${tag}>${value}</${tag}>`),
    );
    const list = childOf(project, "dependencies");
    if (!list) return [appending(text, project, wrapped("dependencies", entry), step)];
    if (childrenOf(list).length > 0 || list.children.some(({ type }) => type === "comment")) {
      return [appending(text, list, entry, indentAt(text, list.start) + step)];
    }
    return [replacing(list, wrapped("dependencies", entry).join(`\n${indentAt(text, list.start)}`))];
  },
};

function appending(text: string, parent: XmlElement, lines: string[], indent: string): Splice {
  const end = text.slice(0, text.lastIndexOf("</", parent.end - 1)).trimEnd().length;
  return inserting(end, lines.map((line) => `\n${indent}${line}`).join(""));
}

function usesIn(pom: Pom, poms: readonly Pom[]): Use[] {
  const lineage = lineageOf(pom, poms);
  return descendantsOf(pom.project, ["dependency", "artifactItem"]).map((element) => {
    const name = interpolated(`${textOf(element, "groupId")}:${textOf(element, "artifactId")}`, lineage);
    return { pom, lineage, element, name };
  });
}

function versionOf({ element, lineage }: Use): string | undefined {
  const written = interpolated(textOf(element, "version") ?? "", lineage);
  return written.includes("${") ? undefined : versionIn(written);
}

function moved(use: Use, { from, to }: Move, build: Build): FileSplice[] {
  const { pom, element } = use;
  const named = (name: string): Use[] => build.byName.get(name) ?? [];
  const version = withoutV(to.version);
  const kindOf = (other: XmlElement): string =>
    ["classifier", "type", "scope"].map((key) => textOf(other, key)).join();
  const twin = named(to.name).find(
    (other) => other.element.parent === element.parent && kindOf(other.element) === kindOf(element),
  );
  if (twin && from.name !== to.name) {
    const isBehind = compareVersions(versionOf(twin), to.version) < 0;
    const raised = isBehind ? setting(twin, "version", version, build) : [];
    return [...inFile(pom.file, [removing(pom.text, element)]), ...raised];
  }
  const [group = "", artifact = ""] = to.name.split(":");
  const edits = Object.entries({ groupId: group, artifactId: artifact, version }).flatMap(([field, value]) =>
    setting(use, field, value, build),
  );
  if (childOf(element, "version")) return edits;
  const isManaged = [...named(from.name), ...named(to.name)].some((other) =>
    givesVersion(other.element, element),
  );
  const last = childOf(element, "artifactId");
  if (isManaged || !last) return edits;
  // A BOM from elsewhere gave the version, and may not know the successor.
  const before = pom.text.slice(lineStart(pom.text, last.start), last.start);
  const gap = before.trim() === "" ? `\n${before}` : "";
  return [...edits, { file: pom.file, ...inserting(last.end, `${gap}<version>${version}</version>`) }];
}

/** A plugin's `artifactItem` takes its version from any dependency, and a dependency only from a managed one. */
function givesVersion(giver: XmlElement, taker: XmlElement): boolean {
  const section = giver.parent?.parent;
  const isManaging = section instanceof XmlElement && section.name === "dependencyManagement";
  return (isManaging || taker.name === "artifactItem") && childOf(giver, "version") !== undefined;
}

/** A property is changed only where nothing but this artifact uses it. Otherwise the value is written out. */
function setting(use: Use, field: string, value: string, build: Build): FileSplice[] {
  const { pom, lineage } = use;
  const element = childOf(use.element, field);
  const written = element?.text.trim() ?? "";
  if (!element || interpolated(written, lineage) === value) return [];
  const definitions = definitionsOf(/^\$\{([^}]+)\}$/.exec(written)?.[1] ?? "", lineage);
  const isOwn = definitions.length > 0 && build.isOnlyIn(use.name, field, written);
  const places = isOwn ? definitions : [{ pom, element }];
  return places.map((place) => ({
    file: place.pom.file,
    ...settingText(place.pom, place.element, value),
  }));
}
