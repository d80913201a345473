import { SchemaError } from "../../model/errors.ts";
import { child, isObject, type Located, pointerKeys } from "../../model/json.ts";
import { didYouMean } from "../../model/suggest.ts";
import { isBlankYaml, parseDocument, type ParsedDocument } from "../../workspace/document.ts";
import type { Tree } from "../../workspace/tree.ts";
import { declarationsById, idOf } from "../lookup.ts";
import type { Declaration, Element, Field, Namespace, Schema, Service } from "../model.ts";
import { readAnnotation } from "./annotation-syntax.ts";
import type { Scope } from "./annotations.ts";
import { applyAnnotation } from "./apply.ts";
import { Faults } from "./faults.ts";
import { resolveName } from "./link.ts";
import { Scanner } from "./scanner.ts";
import { annotationsOfKey, keysOf } from "./yaml-keys.ts";

/** Sets on a schema what YAML annotation files say, each over the one before. Throws a SchemaError. */
export async function mergeAnnotations(
  schema: Schema,
  tree: Pick<Tree, "text">,
  files: readonly string[],
): Promise<void> {
  for (const file of files) {
    const text = await tree.text(file);
    if (text === undefined) throw new SchemaError("There is no such file of annotations.", { file });
    if (isBlankYaml(text)) continue;
    new Merger(schema, await parseDocument(file, text)).merge();
  }
}

const sections = new Map<string, Scope>([
  ["namespaces", "namespace"],
  ["types", "type"],
  ["enums", "enum"],
  ["unions", "union"],
  ["services", "service"],
]);

class Merger {
  readonly #schema: Schema;
  readonly #document: ParsedDocument;
  readonly #declarations: Map<string, Declaration>;
  readonly #faults = new Faults();

  constructor(schema: Schema, document: ParsedDocument) {
    this.#schema = schema;
    this.#document = document;
    this.#declarations = declarationsById(schema);
  }

  merge(): void {
    const { namespaces, declarations, services } = this.#schema;
    this.#each({ ...this.#document, pointer: "" }, (section, node) => {
      if (section === "version") return;
      const scope = sections.get(section) ?? this.#unknown(node, [...sections.keys(), "version"]);
      if (scope === "namespace") return this.#members(node, scope, namespaces);
      const candidates: (Declaration | Service)[] =
        scope === "service" ? services : declarations.filter(({ kind }) => kind === scope);
      const known = new Map(candidates.map((candidate) => [idOf(candidate), candidate]));
      this.#each(node, (name, entry) => {
        const found = resolveName(name, "", known, scope);
        this.#element(entry, scope, typeof found === "string" ? this.#fail(entry, found) : found);
      });
    });
    this.#faults.throwAny();
  }

  #members(node: Located, scope: Scope, members: readonly Element[]): void {
    const names = members.map(({ name }) => name);
    this.#each(node, (name, entry) => {
      // `api` is what the generators call the lack of a namespace.
      const member =
        members[names.indexOf(name)] ?? (name === "api" ? members[names.indexOf("")] : undefined);
      this.#element(
        entry,
        scope,
        member ??
          this.#fail(
            entry,
            `There is no ${scope} \`${name}\`.${didYouMean(name, names) || " Correct the name, or delete the entry."}`,
          ),
      );
    });
  }

  #element(node: Located, scope: Scope, element: Element): void {
    const on = { element, scope, schema: this.#schema, declarations: this.#declarations };
    const lists = element as Partial<Record<"fields" | "arguments" | "values" | "methods", Element[]>>;
    this.#each(node, (key, entry) => {
      const at = { file: entry.file, line: this.#document.lineOf(entry.pointer) };
      if (!keysOf(scope).includes(key)) this.#unknown(entry, keysOf(scope));
      if (key === "fields" || key === "arguments" || key === "values" || key === "methods") {
        return this.#members(entry, key.slice(0, -1) as Scope, lists[key] ?? []);
      }
      if (key === "required") return this.#require(element as Field, entry);
      if (key === "annotations") {
        for (const item of [entry.value].flat()) {
          const { name, value } = isObject(item) ? item : { name: item, value: undefined };
          const annotation = this.#inline(entry, String(name));
          applyAnnotation({ ...annotation, at, ...(value !== undefined && { values: [value] }) }, on);
        }
        return;
      }
      const info = scope === "namespace" && key === "openapi" ? child(entry, "info")?.value : undefined;
      if (isObject(info)) (element as Namespace).info = { ...(element as Namespace).info, ...info };
      for (const annotation of annotationsOfKey(key, entry.value, scope, at)) applyAnnotation(annotation, on);
    });
  }

  #require(field: Field, entry: Located): void {
    if (typeof entry.value !== "boolean") this.#fail(entry, "Expected true or false for `required`.");
    if (entry.value) field.presence = "required";
    else if (field.presence === "required") delete field.presence;
  }

  #inline(entry: Located, text: string): ReturnType<typeof readAnnotation> {
    try {
      const scanner = new Scanner(entry.file, text.replace(/^@?/, "@"));
      const annotation = readAnnotation(scanner);
      return scanner.isDone ? annotation : scanner.fail("one annotation");
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      return this.#fail(entry, error.reason);
    }
  }

  #each(node: Located, visit: (key: string, entry: Located) => void): void {
    this.#faults.attempt(() => {
      if (node.value === null) return;
      if (!isObject(node.value)) this.#fail(node, "Expected a map of keys here.");
      for (const key of Object.keys(node.value)) {
        const entry = child(node, key) as Located;
        if (entry.value !== null) this.#faults.attempt(() => visit(key, entry));
      }
    });
  }

  #unknown(node: Located, known: readonly string[]): never {
    const key = pointerKeys(node.pointer).at(-1) ?? "";
    this.#fail(
      node,
      `Unknown key \`${key}\`.${didYouMean(key, known) || ` The keys here are: ${known.join(", ")}.`}`,
    );
  }

  #fail({ file, pointer }: Located, reason: string): never {
    throw new SchemaError(reason, { file, line: this.#document.lineOf(pointer) });
  }
}
