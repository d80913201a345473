import {
  type ASTNode,
  buildASTSchema,
  type ConstDirectiveNode,
  type GraphQLError,
  type GraphQLSchema,
  isInputType,
  Kind,
  print,
  specifiedDirectives,
  TypeInfo,
  typeFromAST,
  validateSchema,
  ValidationContext,
  ValuesOfCorrectTypeRule,
  visit,
  visitWithTypeInfo,
} from "graphql";
import { validateSDL } from "graphql/validation/validate.js";
import type { FindingFact } from "../../../model/change.ts";
import { didYouMean } from "../../../model/suggest.ts";
import { federationDirectives } from "../read/federation.ts";
import { namedType, type Schema } from "../read/schema.ts";
import type { Element } from "./elements.ts";
import { finding } from "./finding.ts";
import { wholeDocument } from "./whole-document.ts";

/** What the specification forbids. `start` stands in where graphql-js names no place. */
export function validityFindings(
  schema: Schema,
  elements: readonly Element[],
  start: ASTNode,
): FindingFact[] {
  const invalid = (error: Error & Partial<GraphQLError>): FindingFact => {
    const { nodes = [] } = error;
    const message = error.message.replace(/"([^"`]+)"/g, "`$1`");
    return finding("graphql-invalid", message, nodes.findLast(({ loc }) => loc) ?? start);
  };
  const document = wholeDocument(schema);
  const known = [...specifiedDirectives.map(({ name }) => name), ...schema.directives.keys()];
  const unknown = new Map<string, ConstDirectiveNode>();
  const errors = validateSDL(document).filter(({ nodes: [node] = [] }) => {
    if (node?.kind !== Kind.DIRECTIVE || known.includes(node.name.value)) return true;
    if (!unknown.has(node.name.value)) unknown.set(node.name.value, node as ConstDirectiveNode);
    return false;
  });
  const findings = [
    ...errors.map(invalid),
    ...[...unknown.values()].flatMap((use) => unknownDirective(use, schema, known)),
  ];
  const unbuildable = elements.flatMap((element) => defaultOfOutput(element, schema));
  if (unbuildable.length > 0) return [...findings, ...unbuildable];
  try {
    const built = buildASTSchema(document, { assumeValidSDL: true });
    // The lack of a query type has a rule of its own.
    const faults = validateSchema(built).filter(
      ({ message }) => !message.startsWith("Query root type must be provided"),
    );
    return [
      ...findings,
      ...faults.map(invalid),
      ...elements.flatMap((element) => wrongDefault(element, built)),
    ];
  } catch (error) {
    // graphql-js gives up on some invalid schemas, such as one whose `@deprecated` has a number for a reason.
    if (!(error instanceof Error)) throw error;
    return [...findings, invalid(error)];
  }
}

function unknownDirective(
  use: ConstDirectiveNode,
  { links }: Schema,
  known: readonly string[],
): FindingFact[] {
  const name = use.name.value;
  if (federationDirectives.has(name) || links.supplies(`@${name}`) || name.startsWith("aws_")) return [];
  const cure = didYouMean(name, known) || " If the server does not supply it, define it.";
  return [finding("graphql-unknown-directive", `The directive \`@${name}\` is not defined.${cure}`, use)];
}

/** graphql-js stops at this, and does not say where. */
function defaultOfOutput({ coordinate, node }: Element, schema: Schema): FindingFact[] {
  if (node.kind !== Kind.INPUT_VALUE_DEFINITION || !node.defaultValue) return [];
  const type = schema.types.get(namedType(node.type).name.value);
  if (!type || ["input type", "enum", "scalar"].includes(type.kind)) return [];
  return [
    finding(
      "graphql-invalid",
      `\`${coordinate}\` has a default, and \`${type.name}\` is no input type.`,
      node,
    ),
  ];
}

/** graphql-js 16 drops a default of the wrong type without a word. */
function wrongDefault({ coordinate, node }: Element, built: GraphQLSchema): FindingFact[] {
  if (node.kind !== Kind.INPUT_VALUE_DEFINITION || !node.defaultValue) return [];
  const type = typeFromAST(built, node.type);
  if (!isInputType(type)) return [];
  const causes: string[] = [];
  const typeInfo = new TypeInfo(built, type);
  const context = new ValidationContext(
    built,
    { kind: Kind.DOCUMENT, definitions: [] },
    typeInfo,
    ({ message }) => {
      causes.push(message);
    },
  );
  visit(node.defaultValue, visitWithTypeInfo(typeInfo, ValuesOfCorrectTypeRule(context)));
  if (causes.length === 0) return [];
  const message = `The default of \`${coordinate}\` is no \`${print(node.type)}\`. ${causes[0]}`;
  return [finding("graphql-invalid", message.replace(/\s+/g, " "), node)];
}
