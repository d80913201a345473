import {
  type Declaration,
  type Element,
  type Field,
  type Method,
  type Namespace,
  type Place,
  type Protocol,
  scalars,
  type Service,
  type TypeRef,
} from "../model.ts";
import { SchemaError } from "../../model/errors.ts";
import { type Annotation, dottedName, readAnnotation, word } from "./annotation-syntax.ts";
import type { Scope } from "./annotations.ts";
import { Scanner } from "./scanner.ts";

/** One file, before its names are resolved and its annotations applied. */
export interface ParsedFile {
  imports: { path: string; at: Place }[];
  /** The first is "", for what comes before any `namespace`. */
  namespaces: Namespace[];
  declarations: Declaration[];
  services: Service[];
  /** Each `type.id` is still as it was written. */
  references: { type: { id: string }; namespace: string; at: Place }[];
  annotations: { annotation: Annotation; element: Element; scope: Scope; namespace: Namespace }[];
}

/** What stands before a name. */
interface Lead {
  docLines: string[];
  annotations: Annotation[];
}

/** Throws a SchemaError at the first syntax error. */
export function parseFile(file: string, text: string): ParsedFile {
  return new Parser(new Scanner(file, text)).parse();
}

class Parser {
  readonly #scanner: Scanner;
  readonly #parsed: ParsedFile;
  #namespace: Namespace;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
    this.#namespace = { name: "", at: scanner.at };
    this.#parsed = {
      imports: [],
      namespaces: [this.#namespace],
      declarations: [],
      services: [],
      references: [],
      annotations: [],
    };
  }

  parse(): ParsedFile {
    const scanner = this.#scanner;
    while (!scanner.isDone) {
      const lead = this.#lead();
      const { at } = scanner;
      const keyword = scanner.isDone
        ? undefined
        : scanner.expect(
            /(?:namespace|import|type|enum|union|service)\b/y,
            "`type`, `enum`, `union`, `service`, `namespace` or `import`",
          );
      if (keyword === "namespace") {
        this.#namespace = this.#element(lead, dottedName, "a namespace, such as `com.example.users`");
        this.#parsed.namespaces.push(this.#namespace);
        this.#annotate(this.#namespace, "namespace", [...lead.annotations, ...this.#sameLine()]);
      } else if (keyword === "import" || keyword === undefined) {
        this.#annotate(this.#namespace, "schema", lead.annotations);
        if (keyword)
          this.#parsed.imports.push({ path: scanner.string("a file's path in double quotes"), at });
      } else this.#definition(keyword as "service" | Declaration["kind"], lead);
      scanner.take(";");
    }
    return this.#parsed;
  }

  #definition(kind: "service" | Declaration["kind"], lead: Lead): void {
    const base = { ...this.#element(lead, word, `the ${kind}'s name`), namespace: this.#namespace.name };
    const annotations = [...lead.annotations, ...this.#lead().annotations];
    this.#scanner.expect("{");
    if (kind === "service") {
      const service = { ...base, methods: this.#members("method", "}", (own) => this.#method(own)) };
      this.#parsed.services.push(service);
      return this.#annotate(service, kind, annotations);
    }
    const declaration: Declaration =
      kind === "type"
        ? { kind, ...base, fields: this.#members("field", "}", (own) => this.#field(own, "field")) }
        : kind === "enum"
          ? {
              kind,
              ...base,
              values: this.#members("value", "}", (own) =>
                this.#numbered(this.#element(own, word, "a value's name or `}`"), own),
              ),
            }
          : { kind, ...base, members: this.#unionMembers() };
    this.#parsed.declarations.push(declaration);
    this.#annotate(declaration, kind, annotations);
  }

  /**
   * An annotation on a line of its own may follow one member or lead the next. It follows where it is indented
   * deeper, or where nothing is next. A method's follow it anyhow, unless a gap or the first method says otherwise.
   */
  #members<Member extends Element>(scope: Scope, end: string, read: (lead: Lead) => Member): Member[] {
    const scanner = this.#scanner;
    const members: Member[] = [];
    const annotationsFollow = scope === "method" && !scanner.sees("@");
    for (;;) {
      const lead = this.#lead();
      const last = members.at(-1);
      if (last && scanner.sees(end)) this.#annotate(last, scope, lead.annotations);
      if ((last || lead.annotations.length === 0) && scanner.take(end)) return members;
      const indent = scanner.at.column;
      const member = read(lead);
      while (scanner.sees("@") && scanner.docLines.length === 0) {
        if (scanner.at.column <= indent && !(annotationsFollow && !scanner.isAfterGap)) break;
        lead.annotations.push(readAnnotation(scanner));
      }
      this.#annotate(member, scope, lead.annotations);
      members.push(member);
      scanner.take(/[,;]/y);
    }
  }

  #field(lead: Lead, scope: "field" | "argument"): Field {
    const scanner = this.#scanner;
    const element = this.#element(
      lead,
      word,
      scope === "field" ? "a field's name or `}`" : "an argument's name or `)`",
    );
    const own =
      scope === "field" && scanner.take("(")
        ? this.#members("argument", ")", (inner) => this.#field(inner, "argument"))
        : [];
    scanner.expect(":", `\`:\` and the type of \`${element.name}\``);
    const field: Field = { ...element, type: this.#type(), ...(own.length > 0 && { arguments: own }) };
    if (scanner.take("?")) field.presence = "optional";
    return this.#numbered(field, lead);
  }

  /** `= 1` may stand before or after the annotations. */
  #numbered<Member extends Element & { number?: number }>(member: Member, lead: Lead): Member {
    lead.annotations = [...lead.annotations, ...this.#sameLine()];
    if (this.#scanner.take("="))
      member.number = Number(this.#scanner.expect(/\d+\b/y, "a whole number that is not negative"));
    lead.annotations = [...lead.annotations, ...this.#sameLine()];
    return member;
  }

  #unionMembers(): Extract<Declaration, { kind: "union" }>["members"] {
    const members = [];
    while (!this.#scanner.take("}")) {
      const { at, docLines } = this.#scanner;
      members.push({
        at,
        type: this.#type("a type or `}`"),
        ...(docLines.length > 0 && { doc: docLines.join("\n") }),
      });
      this.#scanner.take(/[,;|]/y);
    }
    return members;
  }

  #method(lead: Lead): Method {
    const scanner = this.#scanner;
    scanner.expect(/rpc\b/y, "`rpc` or `}`");
    const method: Method = this.#element(lead, word, "the method's name");
    for (const side of ["input", "output"] as const) {
      if (side === "output") scanner.expect(/returns\b/y, "`returns`");
      scanner.expect("(");
      if (scanner.take(/stream(?=\s+[\w[])/y))
        method[side === "input" ? "streamsInput" : "streamsOutput"] = true;
      method[side] = this.#type();
      scanner.expect(")");
    }
    return method;
  }

  #type(what = "a type"): TypeRef {
    const scanner = this.#scanner;
    const { at } = scanner;
    if (scanner.take("[")) {
      scanner.expect("]", "`]`, as in `[]string`");
      return { kind: "list", item: scanner.nested(() => this.#type()) };
    }
    if (scanner.take(/map\b(?!\.)/y)) {
      scanner.expect("<");
      const name = scanner.expect(
        /(?:string|int(?:32|64)|uint(?:8|16|32|64))\b/y,
        "`string` or an integer type as the map's key",
      );
      scanner.expect(",");
      const value = scanner.nested(() => this.#type());
      scanner.expect(">");
      return { kind: "map", key: { kind: "scalar", name: name as (typeof scalars)[number] }, value };
    }
    const id = scanner.expect(dottedName, what);
    const name = scalars.find((scalar) => scalar === id);
    if (name) return { kind: "scalar", name };
    if (scanner.sees(":") && scanner.lineBreaks === 0)
      throw new SchemaError(`Expected a type, but found the field \`${id}\`.`, at);
    const type = { kind: "named" as const, id };
    this.#parsed.references.push({ type, namespace: this.#namespace.name, at });
    return type;
  }

  #element({ docLines }: Lead, pattern: RegExp, what: string): Element {
    const { at } = this.#scanner;
    const element: Element = { name: this.#scanner.expect(pattern, what), at };
    for (const line of docLines) {
      const [, protocol, text = line] = /^@(proto|graphql|openapi)(?:$|\s(.*))/.exec(line) ?? [];
      const holder: { doc?: string } = protocol ? (element[protocol as Protocol] ??= {}) : element;
      const own = protocol && text === line ? "" : text;
      holder.doc = holder.doc ? `${holder.doc}\n${own}` : own;
    }
    return element;
  }

  #lead(): Lead {
    const lead: Lead = { docLines: this.#scanner.docLines, annotations: [] };
    while (this.#scanner.sees("@")) {
      lead.annotations.push(readAnnotation(this.#scanner));
      for (const line of this.#scanner.docLines) lead.docLines.push(line);
    }
    return lead;
  }

  #sameLine(): Annotation[] {
    const annotations = [];
    while (this.#scanner.lineBreaks === 0 && this.#scanner.sees("@"))
      annotations.push(readAnnotation(this.#scanner));
    return annotations;
  }

  #annotate(element: Element, scope: Scope, annotations: readonly Annotation[]): void {
    for (const annotation of annotations)
      this.#parsed.annotations.push({ annotation, element, scope, namespace: this.#namespace });
  }
}
