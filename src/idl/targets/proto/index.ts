import { closure, declarationsById, idsIn, partsOf, seenBy } from "../../lookup.ts";
import type { Schema } from "../../model.ts";
import { identifier } from "../../names.ts";
import { withFieldsAsMethods } from "../../fields-as-methods.ts";
import type { TargetContext, TracedFile } from "../../target.ts";
import { ProtoFile } from "./file.ts";
import { Package } from "./package.ts";

/** proto3: `schema.proto`, or with several namespaces a file for each. */
export function generate(source: Schema, context: TargetContext): TracedFile[] {
  const schema = withFieldsAsMethods(seenBy(source, "proto"));
  const homes = packageNames(schema, context);
  const names = [...new Set(homes.values())];
  const packages = (names.length > 0 ? names : [packageOf(schema.namespaces[0]?.name ?? "")]).map((name) => {
    const isHere = (namespace: string): boolean => (homes.get(namespace) ?? packageOf(namespace)) === name;
    const parts = {
      namespaces: schema.namespaces.filter((namespace) => isHere(namespace.name)),
      declarations: schema.declarations.filter(({ namespace }) => isHere(namespace)),
      services: schema.services.filter(({ namespace }) => isHere(namespace)),
    };
    const path = names.length > 1 ? `${name}.proto` : (context.options.filename ?? "schema.proto");
    return new Package(name, path, parts, context.warn);
  });
  return packages.map((own) => new ProtoFile(own, packages, context).print(schema.source));
}

function packageOf(namespace: string): string {
  return (namespace || "api").split(".").map(identifier).join(".");
}

/** By namespace. Protobuf's files cannot import each other, so namespaces that use each other share a package. */
function packageNames(schema: Schema, { warn }: TargetContext): Map<string, string> {
  const declarations = declarationsById(schema);
  const uses = new Map<string, Set<string>>();
  for (const element of [...schema.declarations, ...schema.services]) {
    const types =
      "methods" in element
        ? element.methods.flatMap(({ input, output }) => [input, output])
        : partsOf(element);
    const used = uses.get(packageOf(element.namespace)) ?? new Set<string>();
    for (const id of idsIn(types)) used.add(packageOf(declarations.get(id)?.namespace ?? ""));
    uses.set(packageOf(element.namespace), used);
  }
  const reach = new Map(
    [...uses.keys()].map((name) => [name, closure([name], (from) => uses.get(from) ?? [])]),
  );
  const homes = new Map<string, string>();
  for (const { namespace, at } of [...schema.declarations, ...schema.services]) {
    if (homes.has(namespace)) continue;
    const own = packageOf(namespace);
    const [home = own] = [...(reach.get(own) ?? [])].filter((other) => reach.get(other)?.has(own)).sort();
    if (home !== own)
      warn(at, `Protobuf's files cannot import each other, so \`${own}\` is written into \`${home}\`.`);
    homes.set(namespace, home);
  }
  return homes;
}
