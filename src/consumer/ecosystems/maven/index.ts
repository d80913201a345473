import type { XmlElement } from "@rgrove/parse-xml";
import {
  type FileSplice,
  indentAt,
  inFile,
  inserting,
  lineAt,
  lineStart,
  removing,
  replacing,
  type Splice,
} from "../../draft/splice.ts";
import { compareVersions, versionIn, withoutV } from "../../versions.ts";
import type { Dependency, Ecosystem, Move } from "../ecosystem.ts";
import { jvmImports } from "./imports.ts";
import {
  allPoms,
  childOf,
  childrenOf,
  definitionsOf,
  descendantsOf,
  interpolated,
  lineageOf,
  type Pom,
  pomFile,
  readPom,
  textOf,
  valueSpan,
} from "./pom.ts";

/** An element that names an artifact. */
interface Use {
  pom: Pom;
  lineage: Pom[];
  element: XmlElement;
  name: string;
}

export const maven: Ecosystem = {
  name: "maven",
  kind: "maven",
  manifests: pomFile,
  imports: jvmImports,

  async dependencies(manifest, draft) {
    const poms = await allPoms(draft);
    const pom = poms.find(({ file }) => file === manifest.file) ?? readPom(manifest);
    return usesIn(pom, poms).map((use): Dependency => {
      const version = versionOf(use);
      return {
        file: pom.file,
        get line() {
          return lineAt(pom.text, (childOf(use.element, "artifactId") ?? use.element).start);
        },
        name: use.name,
        version,
        override: textOf(use.element, "systemPath"),
        isManagedOnly: use.element.parent !== childOf(pom.project, "dependencies"),
        moveTo: (move) => moved(use, move, poms),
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

function moved(use: Use, { from, to }: Move, poms: readonly Pom[]): FileSplice[] {
  const { pom, element } = use;
  const all = poms.flatMap((each) => usesIn(each, poms));
  const version = withoutV(to.version);
  const kindOf = (other: XmlElement): string =>
    ["classifier", "type", "scope"].map((key) => textOf(other, key)).join();
  const twin = all.find(
    (other) =>
      other.name === to.name &&
      other.element.parent === element.parent &&
      kindOf(other.element) === kindOf(element),
  );
  if (twin && from.name !== to.name) {
    const isBehind = compareVersions(versionOf(twin), to.version) < 0;
    const raised = isBehind ? setting(twin, "version", version, all) : [];
    return [...inFile(pom.file, [removing(pom.text, element)]), ...raised];
  }
  const [group = "", artifact = ""] = to.name.split(":");
  const edits = Object.entries({ groupId: group, artifactId: artifact, version }).flatMap(([field, value]) =>
    setting(use, field, value, all),
  );
  const isManaged = all.some((other) => other.name === use.name && childOf(other.element, "version"));
  const last = childOf(element, "artifactId");
  if (isManaged || !last) return edits;
  // A BOM from elsewhere gave the version, and may not know the successor.
  const before = pom.text.slice(lineStart(pom.text, last.start), last.start);
  const gap = before.trim() === "" ? `\n${before}` : "";
  return [...edits, { file: pom.file, ...inserting(last.end, `${gap}<version>${version}</version>`) }];
}

/** A property is changed only where nothing but this artifact uses it. Otherwise the value is written out. */
function setting(use: Use, field: string, value: string, all: readonly Use[]): FileSplice[] {
  const { pom, lineage } = use;
  const element = childOf(use.element, field);
  const written = element?.text.trim() ?? "";
  if (!element || interpolated(written, lineage) === value) return [];
  const definitions = definitionsOf(/^\$\{([^}]+)\}$/.exec(written)?.[1] ?? "", lineage);
  const poms = new Set([...all.map((other) => other.pom), ...lineage]);
  const references = [...poms].reduce((sum, { project }) => sum + project.text.split(written).length - 1, 0);
  const ours = all.filter((other) => other.name === use.name && textOf(other.element, field) === written);
  const places = definitions.length > 0 && references === ours.length ? definitions : [{ pom, element }];
  return places.map((place) => ({
    file: place.pom.file,
    ...replacing(valueSpan(place.pom, place.element), value),
  }));
}
