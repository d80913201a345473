import { parseXml, XmlElement, XmlError, XmlText } from "@rgrove/parse-xml";
import { StewardError } from "../../../model/errors.ts";
import type { Draft, TextFile } from "../../draft/draft.ts";
import { lineAt, type Span, spanAt } from "../../draft/splice.ts";
import { manifestNames } from "../manifests.ts";

export const pomFile = manifestNames.maven;

export interface Pom extends TextFile {
  project: XmlElement;
}

export function readPom({ file, text }: TextFile): Pom {
  try {
    const { root } = parseXml(text, {
      includeOffsets: true,
      ignoreUndefinedEntities: true,
      preserveComments: true,
    });
    return { file, text, project: root ?? new XmlElement("project") };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const reason = error.message.replace(/ \(line [^]*/, "");
    throw new StewardError(`${reason}. Mend the XML.`, { file, line: lineAt(text, error.pos) });
  }
}

const parsed = new WeakMap<Draft, Map<string, Pom>>();

/** Every POM that can be read. */
export async function allPoms(draft: Draft): Promise<Pom[]> {
  const known = parsed.get(draft) ?? new Map<string, Pom>();
  parsed.set(draft, known);
  return (await draft.manifests(pomFile)).flatMap((manifest) => {
    try {
      if (known.get(manifest.file)?.text !== manifest.text) known.set(manifest.file, readPom(manifest));
      return known.get(manifest.file) ?? [];
    } catch (error) {
      if (error instanceof StewardError) return [];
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

/** Where an element's text stands, without the space and comments around it. */
export function valueSpan({ text }: Pom, element: XmlElement): Span {
  const node =
    element.children.find((child) => child instanceof XmlText && child.text.trim() !== "") ?? element;
  const value = element.text.trim();
  return spanAt(text.indexOf(value, node.start), value);
}

/** A POM, then its parents in this repository. */
export function lineageOf(pom: Pom, poms: readonly Pom[], seen: Pom[] = []): Pom[] {
  const name = textOf(childOf(pom.project, "parent"), "artifactId");
  const candidates = poms.filter((other) => other !== pom && textOf(other.project, "artifactId") === name);
  const isAbove = ({ file }: Pom): boolean => pom.file.startsWith(file.replace(/pom\.xml$/, ""));
  const parent = name === undefined ? undefined : (candidates.findLast(isAbove) ?? candidates[0]);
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
  return value.replace(/\$\{([^}]+)\}/g, (whole, name: string) => {
    const project = lineage[0]?.project;
    const own = /^project\.(groupId|version)$/.exec(name)?.[1];
    const defined = own
      ? (textOf(project, own) ?? textOf(childOf(project, "parent"), own))
      : definitionsOf(name, lineage)[0]?.element.text.trim();
    return defined === undefined || depth > 9 ? whole : interpolated(defined, lineage, depth + 1);
  });
}
