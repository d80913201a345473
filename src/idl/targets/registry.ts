import { StewardError } from "../../model/errors.ts";
import { didYouMean } from "../../model/suggest.ts";
import type { Target } from "../target.ts";

function target(name: string, load: () => Promise<Pick<Target, "generate">>): Target {
  return { name, generate: async (schema, context) => (await load()).generate(schema, context) };
}

const targets: readonly Target[] = [
  target("openapi", () => import("./openapi/index.ts")),
  target("proto", () => import("./proto/index.ts")),
  target("graphql", () => import("./graphql/index.ts")),
  target("jsonschema", () => import("./jsonschema.ts")),
  target("go", () => import("./go/index.ts")),
  target("markdown", () => import("./markdown.ts")),
  target("typemux", () => import("./typemux/index.ts")),
];

const aliases = new Map([
  ["all", ["graphql", "proto", "openapi", "go", "markdown"]],
  ["protobuf", ["proto"]],
  ["golang", ["go"]],
  ["docs", ["markdown"]],
  ["md", ["markdown"]],
]);

/** The targets that words such as `openapi` and `all` stand for, each once. */
export function targetsNamed(words: readonly string[]): Target[] {
  const names = words.map((word) => word.trim().toLowerCase()).flatMap((word) => aliases.get(word) ?? word);
  return [...new Set(names)].map((name) => {
    const found = targets.find((candidate) => candidate.name === name);
    if (found) return found;
    const known = [...targets.map((candidate) => candidate.name), "all"];
    throw new StewardError(
      `There is no target \`${name}\`.${didYouMean(name, known)} The targets are: ${known.join(", ")}.`,
    );
  });
}
