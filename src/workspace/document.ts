import { SchemaError } from "../model/errors.ts";
import { parseJson } from "./document/json.ts";
import { createLineCounter, Fault, type Parsed } from "./document/parsed.ts";
import { describeMishap } from "./mishaps.ts";

export interface ParsedDocument {
  file: string;
  /** Plain JSON data, except that integers beyond 2^53 are bigints. */
  value: unknown;
  /** The line of the key or list item at a JSON Pointer, or of its nearest ancestor that exists. */
  lineOf(pointer: string): number;
}

/** Reads one JSON or YAML document, or throws a SchemaError that gives the line, the cause and the cure. */
export async function parseDocument(file: string, text: string): Promise<ParsedDocument> {
  try {
    const { value, offsetOf, text: read } = await parse(file, text);
    const lineAt = createLineCounter(read);
    // An error page or an LFS pointer is valid YAML: one long string.
    const mishap = typeof value === "string" && describeMishap(text);
    if (mishap) throw mishap;
    return { file, value, lineOf: (pointer) => lineAt(offsetOf(pointer)) };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const fault = describeMishap(text) ?? error;
    throw new SchemaError(fault.message, { file, line: createLineCounter(text)(fault.offset) });
  }
}

/** Whether it holds no more than comments, which for some kinds of file means "nothing to say". */
export function isBlankYaml(text: string): boolean {
  return !/^(?!---[^\S\n]*(?:#|$))[^\S\n]*[^\s#]/m.test(text);
}

async function parse(file: string, text: string): Promise<Parsed> {
  if (/\.(json|avsc)$/i.test(file)) return parseJson(text);
  if (/^\s*[{[]/.test(text)) {
    try {
      return parseJson(text);
    } catch (error) {
      // YAML's flow style opens as JSON does.
      if (!(error instanceof Fault)) throw error;
    }
  }
  const { parseYaml } = await import("./document/yaml.ts");
  return parseYaml(text);
}
