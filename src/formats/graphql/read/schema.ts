import {
  type ConstDirectiveNode,
  type DefinitionNode,
  type DirectiveDefinitionNode,
  type EnumValueDefinitionNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  type NamedTypeNode,
  type TypeDefinitionNode,
  type TypeExtensionNode,
  type TypeNode,
} from "graphql";
import { usualRoots } from "../names.ts";
import { Links } from "./federation.ts";

type TypeKind = "object type" | "interface" | "input type" | "enum" | "union" | "scalar";

/** A type's definition and all its extensions, as one. */
export interface SchemaType {
  name: string;
  kind: TypeKind;
  /** Its definition, or its first extension where it has none. */
  node: TypeDefinitionNode | TypeExtensionNode;
  directives: ConstDirectiveNode[];
  fields: FieldDefinitionNode[];
  inputFields: InputValueDefinitionNode[];
  values: EnumValueDefinitionNode[];
  members: NamedTypeNode[];
  interfaces: NamedTypeNode[];
}

export interface Directed {
  readonly directives?: readonly ConstDirectiveNode[];
}

const kinds: Record<string, TypeKind> = {
  Object: "object type",
  Interface: "interface",
  InputObject: "input type",
  Enum: "enum",
  Union: "union",
};

/** Read from the syntax, so that a schema with lint errors can still be compared, and every part has its line. */
export class Schema {
  readonly definitions: readonly DefinitionNode[];
  readonly links: Links;
  readonly types = new Map<string, SchemaType>();
  readonly directives = new Map<string, DirectiveDefinitionNode>();
  /** By operation. `node` is what makes the type a root. */
  readonly roots = new Map<string, { type: string; node: NamedTypeNode | SchemaType["node"] }>();

  constructor(definitions: readonly DefinitionNode[]) {
    this.definitions = definitions;
    this.links = new Links(definitions);
    for (const node of [
      ...definitions.filter(isTypeDefinitionNode),
      ...definitions.filter(isTypeExtensionNode),
    ]) {
      this.#addType(node);
    }
    if (!definitions.some(({ kind }) => kind === Kind.SCHEMA_DEFINITION)) {
      for (const [operation, name] of Object.entries(usualRoots)) {
        const type = this.types.get(name);
        if (type) this.roots.set(operation, { type: name, node: type.node });
      }
    }
    for (const node of definitions) {
      if (node.kind === Kind.DIRECTIVE_DEFINITION) this.directives.set(node.name.value, node);
      for (const { operation, type } of ("operationTypes" in node && node.operationTypes) || []) {
        this.roots.set(operation, { type: type.name.value, node: type });
      }
    }
  }

  /** The uses of a directive on something, by the directive's own name. */
  uses(element: Directed, directive: string): ConstDirectiveNode[] {
    return (element.directives ?? []).filter((each) => this.links.nameOf(each) === directive);
  }

  isHidden(element: Directed | undefined): boolean {
    return element !== undefined && this.uses(element, "inaccessible").length > 0;
  }

  isRoot(type: string): boolean {
    return [...this.roots.values()].some((root) => root.type === type);
  }

  #addType(node: SchemaType["node"]): void {
    const name = node.name.value;
    const kind = kinds[node.kind.replace(/Type(Definition|Extension)$/, "")] ?? "scalar";
    const lists = { directives: [], fields: [], inputFields: [], values: [], members: [], interfaces: [] };
    const type: SchemaType = this.types.get(name) ?? { name, kind, node, ...lists };
    this.types.set(name, type);
    type.directives.push(...(node.directives ?? []));
    if ("interfaces" in node) type.interfaces.push(...(node.interfaces ?? []));
    if ("values" in node) type.values.push(...(node.values ?? []));
    if ("types" in node) type.members.push(...(node.types ?? []));
    for (const field of ("fields" in node && node.fields) || []) {
      if (field.kind === Kind.FIELD_DEFINITION) type.fields.push(field);
      else type.inputFields.push(field);
    }
  }
}

export function namedType(type: TypeNode): NamedTypeNode {
  return type.kind === Kind.NAMED_TYPE ? type : namedType(type.type);
}

/** The types that a field or an argument mentions. */
export function typesOf(field: FieldDefinitionNode | InputValueDefinitionNode): NamedTypeNode[] {
  const inputs = ("arguments" in field && field.arguments) || [];
  return [field, ...inputs].map(({ type }) => namedType(type));
}

/** The types that a type's fields, arguments and union members mention. */
export function referencesOf({ fields, inputFields, members }: SchemaType): NamedTypeNode[] {
  return [...[...fields, ...inputFields].flatMap(typesOf), ...members];
}
