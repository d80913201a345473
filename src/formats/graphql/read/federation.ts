import { type ConstDirectiveNode, type DefinitionNode, Kind, valueFromASTUntyped } from "graphql";
import { isObject } from "../../../model/json.ts";

/** The directives of Apollo Federation 1 and 2, which a subgraph uses without defining them. */
export const federationDirectives: ReadonlySet<string> = new Set(
  `key extends external requires provides link shareable inaccessible override tag composeDirective
   interfaceObject authenticated requiresScopes policy context fromContext cost listSize cacheTag`.split(
    /\s+/,
  ),
);

export function argumentOf(directive: ConstDirectiveNode | undefined, name: string): unknown {
  const argument = directive?.arguments?.find((each) => each.name.value === name);
  return argument && valueFromASTUntyped(argument.value);
}

/** The names that a schema's `@link`s bring in. */
export class Links {
  readonly #imports = new Map<string, string>();
  readonly #namespaces = new Set(["federation"]);

  constructor(definitions: readonly DefinitionNode[]) {
    const directives = definitions.flatMap((node) =>
      node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION
        ? (node.directives ?? [])
        : [],
    );
    for (const link of directives.filter(({ name }) => name.value === "link")) {
      const namespace =
        argumentOf(link, "as") ?? /(\w+)\/v[\d.]+$/.exec(String(argumentOf(link, "url")))?.[1];
      if (typeof namespace === "string") this.#namespaces.add(namespace);
      for (const entry of [argumentOf(link, "import") ?? []].flat()) {
        const { name, as = name } = isObject(entry) ? entry : { name: entry };
        this.#imports.set(String(as), String(name));
      }
    }
  }

  /** Whether a type, or a directive as `@name`, comes from a linked specification. */
  supplies(name: string): boolean {
    return this.#imports.has(name) || this.#namespaces.has(/^@?(\w+?)__/.exec(name)?.[1] ?? "");
  }

  /** What a directive is called in its specification: `key` for `@federation__key`, or for a renamed import. */
  nameOf({ name: { value } }: Pick<ConstDirectiveNode, "name">): string {
    const imported = this.#imports.get(`@${value}`)?.slice(1);
    const [, namespace = "", bare = ""] = /^(\w+?)__(\w+)$/.exec(value) ?? [];
    return imported ?? (this.#namespaces.has(namespace) && federationDirectives.has(bare) ? bare : value);
  }
}
