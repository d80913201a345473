import { diffSchemas } from "../../../src/formats/graphql/diff/diff.ts";
import { lintSchema } from "../../../src/formats/graphql/lint/lint.ts";
import { Schema } from "../../../src/formats/graphql/read/schema.ts";
import { parse, Source } from "graphql";

function schemaOf(...texts: string[]) {
  return new Schema(texts.flatMap((text, index) => parse(new Source(text, `${index}.graphql`)).definitions));
}

export function changesOf(before: string, after: string) {
  return diffSchemas(schemaOf(before), schemaOf(after));
}

export function findingsOf(...texts: string[]) {
  return lintSchema(schemaOf(...texts));
}
