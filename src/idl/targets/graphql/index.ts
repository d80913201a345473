import type { Schema } from "../../model.ts";
import { seenBy } from "../../lookup.ts";
import type { TargetContext, TracedFile } from "../../target.ts";
import { GraphqlPrinter } from "./printer.ts";

export function generate(schema: Schema, { warn, options }: TargetContext): TracedFile[] {
  return [
    new GraphqlPrinter(seenBy(schema, "graphql"), warn).print().file(options.filename ?? "schema.graphql"),
  ];
}
