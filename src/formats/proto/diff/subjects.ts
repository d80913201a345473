import type { Annotation } from "../buf/buf.ts";
import type { Contract } from "../contract.ts";
import { type Element, elementsOf, fileId, isSynthetic, type Kind, qualify } from "../elements.ts";
import { elementsAt } from "../positions.ts";

export interface Versions {
  before: Contract;
  after: Contract;
}

/** The element that an annotation is about, in each version that has it. */
export interface Subject {
  old?: Element;
  current?: Element;
}

/** How buf's messages name a member: its kind, then patterns for its key and for its owner's short name. */
const memberPhrases: [owner: Kind, separator: string, pattern: RegExp][] = [
  ["message", "#", /\bfield "(?<key>\d+)"(?: with name "\w+")? on message "(?<owner>\w+)"/i],
  ["message", "#", /^Message "(?<owner>\w+)" had required field "(?<key>\d+)"/],
  ["message", ".", /^Previously present oneof "(?<key>\w+)" on message "(?<owner>\w+)"/],
  ["enum", "#", /\benum value "(?<key>-?\d+)" on enum "(?<owner>\w+)"/i],
  ["service", ".", /\bRPC "(?<key>\w+)" on service "(?<owner>\w+)"/],
];
const extensionPhrase = /^Extension "(\d+)"(?: with name "[\w.]+")? on message "\.?([\w.]+)"/;
const deletionPhrase =
  /^Previously present (message|enum|service|extension|file|package) "(.*?)" was deleted(?: from package "(.*)")?/;

/**
 * buf gives a sentence and a position in the new version. This finds what they mean in one API, and
 * nothing for an annotation that is about another API of the batch.
 */
export function subjectsOf(annotation: Annotation, versions: Versions): Subject[] {
  const { before, after } = versions;
  const { message, path = "" } = annotation;
  const pair = (id: string): Subject => ({ old: before.get(id), current: after.get(id) });

  const deletion = deletionPhrase.exec(message);
  if (deletion) {
    const [, kind, name = "", scope = before.files.get(path)?.descriptor.package ?? ""] = deletion;
    return deleted(before, kind, name, scope).map((old) => ({ old }));
  }
  // A plugin may name no file, and its verdict must not be lost.
  const file = path === "" || path === "<input>" ? after.own[0] : after.files.get(path);
  if (!file) return [];
  const extension = extensionPhrase.exec(message);
  if (extension) return [pair(`${extension[2]}#${extension[1]}`)];

  const around = elementsAt(file, annotation);
  for (const [kind, separator, pattern] of memberPhrases) {
    const { key, owner } = pattern.exec(message)?.groups ?? {};
    if (key === undefined) continue;
    const isOwner = (element: Element): boolean => element.kind === kind && element.descriptor.name === owner;
    const member = (element: Element): Subject => pair(`${element.id}${separator}${key}`);
    // A map's entry has no position of its own.
    const enclosing =
      around.find(isOwner) ?? elementsOf(file).find((it) => isOwner(it) && around.includes(declared(it)));
    if (enclosing) return [member(enclosing)];
    // With no position to go by, several namesakes may be meant.
    const namesakes = elementsOf(file).filter(isOwner).map(member);
    const changed = namesakes.filter(({ old, current }) => old && !sameDescriptor(old, current));
    return changed.length > 0 ? changed : namesakes;
  }
  return [pair(around[0]?.id ?? fileId(file.name))];
}

function deleted(before: Contract, kind: string | undefined, name: string, scope: string): Element[] {
  const elements = before.own.flatMap(elementsOf);
  if (kind === "file") return elements.filter((it) => it.id === fileId(name));
  if (kind === "package") return elements.filter((it) => it.kind === "file" && it.fullName === name);
  return elements.filter((it) => it.kind === kind && it.fullName === qualify(scope, name));
}

function sameDescriptor(a: Element, b: Element | undefined): boolean {
  return JSON.stringify(a.descriptor) === JSON.stringify(b?.descriptor);
}

/** A map's entry stands for the field that declares the map. Anything else stands for itself. */
export function declared(element: Element): Element {
  if (element.kind === "oneof" || !isSynthetic(element)) return element;
  const entry = element.kind === "message" ? element : element.parent;
  const field = elementsOf(element.file).find(
    (it) => it.kind === "field" && it.descriptor.typeName === `.${entry?.fullName}`,
  );
  return field ?? element;
}

/** Whether a difference breaks this API's promise: it is in its own files, or in a type that it still uses. */
export function concerns({ before, after }: Versions, { old, current }: Subject): boolean {
  const promised = old ?? (current?.parent && before.get(current.parent.id));
  if (!promised) return current !== undefined && after.owns(current);
  return before.owns(promised) || (before.uses(promised) && after.uses(current ?? promised));
}
