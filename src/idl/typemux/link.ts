import { didYouMean } from "../../model/suggest.ts";
import { declarationsById, idOf, spell } from "../lookup.ts";
import { type Declaration, type Element, type Namespace, scalars, type Schema } from "../model.ts";
import { applyAnnotation } from "./apply.ts";
import { Faults } from "./faults.ts";
import type { ParsedFile } from "./parser.ts";

const maxFieldNumber = 536_870_911;

/** Makes one schema of files that come in the order of their imports, the root last. Throws a SchemaError. */
export function link(source: string, files: readonly ParsedFile[]): Schema {
  // Where names clash in a target, the first keeps its own.
  const rootFirst = files.toReversed();
  const schema: Schema = {
    source,
    namespaces: [],
    declarations: rootFirst.flatMap((file) => file.declarations),
    services: rootFirst.flatMap((file) => file.services),
  };
  const inUse = new Set([...schema.declarations, ...schema.services].map(({ namespace }) => namespace));
  const namespaces = new Map<string, Namespace>();
  for (const namespace of rootFirst.flatMap((file) => file.namespaces)) {
    if (!namespaces.has(namespace.name) && (namespace.name !== "" || inUse.has("")))
      namespaces.set(namespace.name, namespace);
  }
  schema.namespaces = [...namespaces.values()];

  const faults = new Faults();
  const declarations = declarationsById(schema);
  for (const { type, namespace, at } of files.flatMap((file) => file.references)) {
    const found = resolveName(type.id, namespace, declarations);
    if (typeof found === "string") faults.add(at, found);
    else type.id = idOf(found);
  }
  validate(schema, faults);
  for (const file of files) {
    for (const { annotation, element, scope, namespace: written } of file.annotations) {
      // Each `namespace` line of one name speaks of the same namespace. Before the first, they speak of that one.
      const namespace = namespaces.get(written.name || (file.namespaces[1]?.name ?? "")) ?? written;
      const on = {
        element: element === written ? namespace : element,
        scope,
        namespace,
        schema,
        declarations,
      };
      faults.attempt(() => applyAnnotation(annotation, on));
    }
  }
  faults.throwAny();
  return schema;
}

/** The nearest namespace that has a name wins, then the only one that has it. Otherwise, says what is wrong. */
export function resolveName<Named extends { name: string; namespace: string }>(
  name: string,
  namespace: string,
  known: ReadonlyMap<string, Named>,
  kind = "type",
): Named | string {
  const near = known.get(idOf({ namespace, name })) ?? known.get(name);
  if (near) return near;
  const [only, ...others] = [...known.keys()].filter((id) => id.endsWith(`.${name}`));
  if (only !== undefined && others.length === 0) return known.get(only) as Named;
  if (only !== undefined)
    return `\`${name}\` is in several namespaces. Write one of: ${[only, ...others].join(", ")}.`;
  const names = [
    ...[...known.values()].map((candidate) => candidate.name),
    ...(kind === "type" ? scalars : []),
  ];
  return `There is no ${kind} \`${name}\`.${didYouMean(name, names) || " Define it, or import the file that does."}`;
}

function validate({ declarations, services }: Schema, faults: Faults): void {
  const unique = <Item extends Pick<Element, "at">>(
    items: readonly Item[],
    describe: (item: Item) => string | undefined,
  ): void => {
    const seen = new Map<string | undefined, Item>();
    for (const item of items) {
      const what = describe(item);
      const first = what === undefined ? undefined : seen.get(what);
      if (first)
        faults.add(
          item.at,
          `${what} is already used at ${first.at.file}:${first.at.line}. Change one of the two.`,
        );
      else seen.set(what, item);
    }
  };
  const members = (list: readonly (Element & { number?: number })[], isField: boolean): void => {
    unique(list, ({ name }) => `The name \`${name}\``);
    // Two enum values with one number are aliases.
    if (isField) unique(list, ({ number }) => (number === undefined ? undefined : `The number ${number}`));
    for (const { number = 1, at } of list) {
      if (isField && (number < 1 || number > maxFieldNumber || (number >= 19_000 && number < 20_000))) {
        faults.add(
          at,
          `Expected a field number from 1 to ${maxFieldNumber}, outside protobuf's own 19000 to 19999.`,
        );
      } else if (number >= 2 ** 31) faults.add(at, `Expected a number below ${2 ** 31}.`);
    }
  };
  unique(declarations, (declaration) => `The name \`${idOf(declaration)}\``);
  unique(services, (service) => `The name \`${idOf(service)}\``);
  for (const { methods } of services) members(methods, false);
  for (const declaration of declarations) {
    if (isBuiltIn(declaration))
      faults.add(declaration.at, `\`${declaration.name}\` is a built-in type. Choose another name.`);
    if (declaration.kind === "type") {
      members(declaration.fields, true);
      for (const field of declaration.fields) members(field.arguments ?? [], true);
    } else if ((declaration.kind === "enum" ? declaration.values : declaration.members).length === 0) {
      faults.add(
        declaration.at,
        `The ${declaration.kind} \`${declaration.name}\` is empty. Give it a member, or delete it.`,
      );
    } else if (declaration.kind === "enum") members(declaration.values, false);
    else unique(declaration.members, ({ type }) => `The member \`${spell(type)}\``);
  }
}

function isBuiltIn({ name }: Declaration): boolean {
  return name === "map" || scalars.some((scalar) => scalar === name);
}
