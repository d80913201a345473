import { isObject, type JsonObject } from "../../../model/json.ts";
import { refuseBulk } from "../../../workspace/document/bulk.ts";
import { isPrimitive } from "../model.ts";

/** The names that one file gives and needs. */
interface Outline {
  isProtocol: boolean;
  /** The full names of its outermost types. */
  tops: string[];
  defines: string[];
  /** What it refers to and does not define, each as the full names that it may mean, likeliest first. */
  needs: string[][];
}

export function isAvroPath(path: string): boolean {
  return /\.(avsc|avpr)$/i.test(path);
}

export function isProtocol(value: unknown): value is JsonObject {
  return isObject(value) && value.type === undefined && value.protocol !== undefined;
}

export function isDefinition(node: JsonObject): boolean {
  return ["record", "error", "enum", "fixed"].some((kind) => kind === node.type);
}

export function qualify(name: string, namespace: string): string {
  if (name.includes(".")) return name.replace(/^\./, "");
  return namespace === "" ? name : `${namespace}.${name}`;
}

export function namespaceOf(name: string): string {
  return name.slice(0, Math.max(name.lastIndexOf("."), 0));
}

export function fullNameOf(name: string, { namespace }: JsonObject, enclosing: string): string {
  return qualify(name, typeof namespace === "string" ? namespace : enclosing);
}

/** As in Apache Avro, a bare name that its namespace lacks may mean a type with no namespace. */
export function meaningsOf(reference: string, namespace: string): string[] {
  return [...new Set([qualify(reference, namespace), qualify(reference, "")])];
}

/** Apache Avro reads comments, and licence headers rely on that. Blanks keep every position as it was. */
export function withoutComments(text: string): string {
  if (!/\/[/*]/.test(text)) return text;
  return text.replace(/"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g, (match) =>
    match.startsWith('"') ? match : match.replace(/[^\n]/g, " "),
  );
}

/** Validates nothing. A broken file still supplies its first name, so that its users report the real fault. */
export function scanOutline(text: string): Outline {
  const json = withoutComments(text);
  try {
    refuseBulk(json, "json");
    return outlineOf(JSON.parse(json));
  } catch {
    const first = (key: string): string | undefined =>
      new RegExp(`"${key}"\\s*:\\s*"([^"]*)"`).exec(json)?.[1];
    return structuredClone(outlineOf({ type: "record", name: first("name"), namespace: first("namespace") }));
  }
}

function outlineOf(value: unknown): Outline {
  const [tops, defines] = [[] as string[], new Set<string>()];
  const references = new Map<string, string[]>();

  function visitFields(fields: unknown, namespace: string): void {
    for (const field of listOf(fields)) if (isObject(field)) visit(field.type, namespace, false);
  }

  function visit(node: unknown, namespace: string, isTop: boolean): void {
    if (typeof node === "string" && !isPrimitive(node)) {
      references.set(qualify(node, namespace), meaningsOf(node, namespace));
    }
    for (const branch of listOf(node)) visit(branch, namespace, isTop);
    if (!isObject(node)) return;
    if (node.type === "array") return visit(node.items, namespace, false);
    if (node.type === "map") return visit(node.values, namespace, false);
    if (!isDefinition(node)) return visit(node.type, namespace, isTop);
    if (typeof node.name !== "string") return;
    const name = fullNameOf(node.name, node, namespace);
    defines.add(name);
    if (isTop) tops.push(name);
    visitFields(node.fields, namespaceOf(name));
  }

  if (isProtocol(value)) {
    const namespace = namespaceOf(fullNameOf(String(value.protocol), value, ""));
    visit(listOf(value.types), namespace, true);
    for (const message of Object.values(isObject(value.messages) ? value.messages : {}).filter(isObject)) {
      visitFields(message.request, namespace);
      visit([message.response, message.errors], namespace, false);
    }
  } else {
    visit(value, "", true);
  }
  const needs = [...references.values()].filter((names) => !names.some((name) => defines.has(name)));
  return { isProtocol: isProtocol(value), tops, defines: [...defines], needs };
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
