import { stringifyJson } from "../../model/json.ts";
import { Lines } from "../lines.ts";
import { declarationsById, idOf, innermost, spell } from "../lookup.ts";
import {
  type Declaration,
  type Element,
  type Field,
  protocols,
  type Schema,
  type Service,
  type TypeRef,
} from "../model.ts";
import { Names } from "../names.ts";
import { lifeOf } from "../descriptions.ts";
import { operationOf, routesOf } from "../operations.ts";
import { banner, type TargetContext, type TracedFile } from "../target.ts";

const sections = { type: "Types", enum: "Enums", union: "Unions" };

/** One page of reference: the services, then the types. */
export function generate(schema: Schema, { options }: TargetContext): TracedFile[] {
  return [new Page(schema).print().file(options.filename ?? "schema.md")];
}

/** A description is shown as it was typed: nothing in it is markup. */
function text(plain: string): string {
  return plain
    .trim()
    .replace(/[\\`*_[\]<>|~&#!]/g, "\\$&")
    .replace(/^(\d*)([-+=.)])/, "$1\\$2")
    .replace(/\s*\n\s*\n\s*/g, "<br>")
    .replace(/[\s\p{Cc}]+/gu, " ");
}

function code(plain: string): string {
  return /[`|\p{Cc}]/u.test(plain) ? `<code>${text(plain)}</code>` : `\`${plain}\``;
}

class Page {
  readonly #out = new Lines();
  readonly #schema: Schema;
  readonly #declarations: Map<string, Declaration>;
  readonly #anchors = new Map<Element, string>();

  constructor(schema: Schema) {
    this.#schema = schema;
    this.#declarations = declarationsById(schema);
    const taken = new Names();
    for (const declaration of schema.declarations)
      this.#anchors.set(
        declaration,
        taken.claim(`type-${idOf(declaration).toLowerCase().replace(/\W/g, "-")}`),
      );
  }

  print(): Lines {
    const { source, version, namespaces, declarations, services } = this.#schema;
    const [main] = namespaces;
    this.#out
      .add(`<!-- ${banner(source)} -->`)
      .gap()
      .add(`# ${text(String(main?.info?.title ?? (main?.name || "API")))}`);
    if (version !== undefined) this.#out.gap().add(`Version ${text(version)}`);
    if (main && notesOf(main)) this.#out.gap().add(notesOf(main));
    if (services.length > 0) this.#out.gap().add("## Services");
    for (const service of services) this.#service(service);
    for (const [kind, heading] of Object.entries(sections)) {
      const own = declarations.filter((declaration) => declaration.kind === kind);
      if (own.length > 0) this.#out.gap().add(`## ${heading}`);
      for (const declaration of own) this.#declaration(declaration);
    }
    return this.#out;
  }

  #service(service: Service): void {
    this.#heading(service);
    const side = (type: TypeRef | undefined, streams?: boolean): string =>
      type ? (streams ? "stream of " : "") + this.#type(type) : "";
    this.#table(
      ["Method", "Input", "Output", "HTTP", "Statuses", "GraphQL", "Description"],
      service.methods.map((method) => [
        code(method.name),
        side(method.input, method.streamsInput),
        side(method.output, method.streamsOutput),
        routesOf(service, method)
          .map(({ verb, path }) => code(`${verb} ${path}`))
          .join("<br>"),
        [...(method.successCodes ?? [200]), ...(method.errorCodes ?? [])].join(", "),
        operationOf(method),
        notesOf(method),
      ]),
    );
  }

  #declaration(declaration: Declaration): void {
    this.#out.gap().add(`<a id="${this.#anchors.get(declaration)}"></a>`);
    this.#heading(declaration);
    if (declaration.kind === "enum") {
      this.#table(
        ["Value", "Number", "Description"],
        declaration.values.map((value) => [code(value.name), String(value.number ?? ""), notesOf(value)]),
      );
    } else if (declaration.kind === "union") {
      this.#table(
        ["One of", "Description"],
        declaration.members.map(({ type, doc = "" }) => [this.#type(type), text(doc)]),
      );
    } else {
      const rows = declaration.fields.flatMap((field) => [
        this.#field(field, field.name),
        ...(field.arguments ?? []).map((argument) =>
          this.#field(argument, `${field.name}(${argument.name})`),
        ),
      ]);
      this.#table(["Field", "Type", "Number", "Required", "Description"], rows);
    }
  }

  #field(field: Field, name: string): string[] {
    const constraints = Object.entries(field.constraints ?? {}).filter(([, value]) => value !== undefined);
    const notes = notesOf(field, [
      field.default !== undefined && `Default: ${code(stringifyJson(field.default))}.`,
      constraints.length > 0 &&
        `${constraints.map(([key, value]) => code(`${key}: ${stringifyJson(value)}`)).join(", ")}.`,
      field.oneof !== undefined && `One of ${code(field.oneof)}.`,
      field.json?.nullable && "May be null.",
      field.json?.name && `In JSON: ${code(field.json.name)}.`,
      field.excludedFrom?.length && `Not in ${field.excludedFrom.join(", ")}.`,
    ]);
    return [
      code(name),
      this.#type(field.type),
      String(field.number ?? ""),
      field.presence === "required" ? "yes" : "",
      notes,
    ];
  }

  #heading(element: Declaration | Service): void {
    this.#out
      .gap()
      .add(`### ${text(this.#label(element))}`)
      .gap();
    if (notesOf(element)) this.#out.add(notesOf(element));
  }

  #label(element: Declaration | Service): string {
    return this.#schema.namespaces.length > 1 ? idOf(element) : element.name;
  }

  #type(type: TypeRef): string {
    const inner = innermost(type);
    const declaration = inner.kind === "named" ? this.#declarations.get(inner.id) : undefined;
    if (!declaration) return code(spell(type));
    return `[${code(spell(type, () => this.#label(declaration)))}](#${this.#anchors.get(declaration)})`;
  }

  /** Without the columns that are empty throughout. */
  #table(header: readonly string[], rows: readonly string[][]): void {
    const shown = header.map((_, column) => column).filter((column) => rows.some((row) => row[column]));
    this.#out.gap();
    for (const row of rows.length > 0 ? [header, header.map(() => "---"), ...rows] : []) {
      this.#out.add(`| ${shown.map((column) => row[column]).join(" | ")} |`);
    }
  }
}

function notesOf(element: Element, more: readonly unknown[] = []): string {
  const { since, deprecated } = lifeOf(element);
  const inProtocols = protocols.flatMap((protocol) => {
    const { name, doc } = element[protocol] ?? {};
    return [name && `In ${protocol}: ${code(name)}.`, doc && `In ${protocol}: ${text(doc)}`];
  });
  return [
    text(element.doc ?? ""),
    ...more,
    ...inProtocols,
    since && text(since),
    deprecated !== undefined && `**Deprecated.** ${text(deprecated)}`.trim(),
  ]
    .filter(Boolean)
    .join(" ");
}
