import {
  type ASTNode,
  type DefinitionNode,
  GraphQLError,
  isExecutableDefinitionNode,
  parse,
  Source,
} from "graphql";
import { SchemaError } from "../../../model/errors.ts";
import type { ApiSource } from "../../format.ts";

/** The type system's definitions in all of an API's files. */
export async function readDefinitions({ tree, files, reaches }: ApiSource): Promise<DefinitionNode[]> {
  const results = await Promise.all(
    [...files, ...reaches].map(async (file) => definitionsIn(file, (await tree.text(file)) ?? "")),
  );
  throwAll(results.filter((result) => result instanceof SchemaError));
  return results.flatMap((result) => (result instanceof SchemaError ? [] : result));
}

export function throwAll([first, ...others]: readonly SchemaError[]): void {
  if (first) throw new SchemaError(first.reason, first.position, others);
}

function definitionsIn(file: string, text: string): DefinitionNode[] | SchemaError {
  const fault = (reason: string, line = 1): SchemaError => new SchemaError(reason, { file, line });
  if (text.trim() === "") return fault("The file is empty. Write the schema in it, or delete it.");
  try {
    const definitions = parse(new Source(text, file)).definitions.filter(
      (node) => !isExecutableDefinitionNode(node),
    );
    if (definitions.length > 0) return definitions;
    return fault("The file holds a client's operations and no schema. Name the file that defines the types.");
  } catch (error) {
    if (error instanceof RangeError) return fault("The file is nested too deeply to be read. Flatten it.");
    if (!(error instanceof GraphQLError)) throw error;
    const { line = 1, column = 1 } = error.locations?.[0] ?? {};
    if (/^(<{7}|={7}|>{7})/.test(text.split("\n")[line - 1] ?? "")) {
      return fault("The file has a merge conflict's marker. Resolve the conflict.", line);
    }
    const cause = error.message.replace(/^Syntax Error: /, "");
    return fault(`This is not GraphQL at column ${column}. ${cause} Correct the syntax.`, line);
  }
}

/** A definition starts at its description, so its name's line is the one to show. */
export function positionOf(node: ASTNode): { file: string; line: number } {
  const { loc } = "name" in node && node.name ? node.name : node;
  return { file: loc?.source.name ?? "", line: loc?.startToken.line ?? 1 };
}
