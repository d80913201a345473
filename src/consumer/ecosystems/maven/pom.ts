import { parseXml, XmlElement, XmlError, XmlText } from "@rgrove/parse-xml";
import { StewardError, withDepthExplained } from "../../../model/errors.ts";
import { groupBy, memoised } from "../../../model/memo.ts";
import { createLineCounter } from "../../../workspace/document/parsed.ts";
import type { TextFile } from "../../draft/draft.ts";
import { replacing, spanAt, type Splice } from "../../draft/splice.ts";
import { manifestNames } from "../manifests.ts";

export const pomFile = manifestNames.maven;

export interface Pom extends TextFile {
  project: XmlElement;
  lineAt(offset: number): number;
}

export function readPom({ file, text }: TextFile): Pom {
  const lineAt = createLineCounter(text);
  try {
    const { root } = parseXml(text, {
      includeOffsets: true,
      ignoreUndefinedEntities: true,
      preserveComments: true,
    });
    return { file, text, lineAt, project: root ?? new XmlElement("project") };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const reason = error.message.replace(/ \(line [^]*/, "");
    throw new StewardError(`${reason}. Mend the XML.`, { file, line: lineAt(error.pos) });
  }
}

/** Those of the POMs that can be read. */
export function readablePoms(manifests: readonly TextFile[]): Pom[] {
  return manifests.flatMap((manifest) => {
    try {
      return readPom(manifest);
    } catch (error) {
      if (withDepthExplained(error, manifest.file) instanceof StewardError) return [];
      throw error;
    }
  });
}

export function childrenOf(element: XmlElement | undefined, name?: string): XmlElement[] {
  const elements = element?.children.filter((child) => child instanceof XmlElement) ?? [];
  return elements.filter((child) => name === undefined || child.name === name);
}

export function childOf(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return childrenOf(element, name)[0];
}

export function descendantsOf(element: XmlElement, names: readonly string[]): XmlElement[] {
  return childrenOf(element).flatMap((child) =>
    names.includes(child.name) ? child : descendantsOf(child, names),
  );
}

export function textOf(element: XmlElement | undefined, name: string): string | undefined {
  return childOf(element, name)?.text.trim();
}

/** Sets an element's text, and keeps the space and comments around it. */
export function settingText({ text }: Pom, element: XmlElement, next: string): Splice {
  const node =
    element.children.find((child) => child instanceof XmlText && child.text.trim() !== "") ?? element;
  const value = element.text.trim();
  const start = value ? text.slice(0, element.end).indexOf(value, node.start) : -1;
  // It is empty, or not written as it reads.
  if (start < 0) return replacing(element, `<${element.name}>${next}</${element.name}>`);
  return replacing(spanAt(start, value), next);
}

const byArtifact = memoised((poms: readonly Pom[]) =>
  groupBy(poms, ({ project }) => textOf(project, "artifactId")),
);

/** A POM, then its parents in this repository. */
export function lineageOf(pom: Pom, poms: readonly Pom[], seen: Pom[] = []): Pom[] {
  const name = textOf(childOf(pom.project, "parent"), "artifactId");
  const candidates =
    name === undefined ? [] : (byArtifact(poms).get(name) ?? []).filter((other) => other !== pom);
  const isAbove = ({ file }: Pom): boolean => pom.file.startsWith(file.replace(/pom\.xml$/, ""));
  const parent = candidates.findLast(isAbove) ?? candidates[0];
  return parent && !seen.includes(parent) ? [pom, ...lineageOf(parent, poms, [...seen, pom])] : [pom];
}

/** The definitions of a property in the nearest POM that has any: the project's own, then its profiles'. */
export function definitionsOf(name: string, lineage: readonly Pom[]): { pom: Pom; element: XmlElement }[] {
  for (const pom of lineage) {
    const holders = [pom.project, ...childrenOf(childOf(pom.project, "profiles"))];
    const elements = holders.flatMap((holder) => childrenOf(childOf(holder, "properties"), name));
    if (elements.length > 0) return elements.map((element) => ({ pom, element }));
  }
  return [];
}

export function interpolated(value: string, lineage: readonly Pom[], depth = 0): string {
  return value.replace(/\$\{([^{}]+)\}/g, (whole, name: string) => {
    const project = lineage[0]?.project;
    const own = /^project\.(groupId|version)$/.exec(name)?.[1];
    const defined = own
      ? (textOf(project, own) ?? textOf(childOf(project, "parent"), own))
      : definitionsOf(name, lineage)[0]?.element.text.trim();
    return defined === undefined || depth > 9 ? whole : interpolated(defined, lineage, depth + 1);
  });
}
