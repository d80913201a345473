import { isSubstitute } from "../../workspace/mishaps.ts";

/** What a TypeSpec file says of itself, found without the compiler. */
export interface FileFacts {
  imports: string[];
  /** It marks something to be emitted: a service, a route, a JSON Schema or a protobuf package. So may an LFS pointer. */
  isMarked: boolean;
  isBlank: boolean;
  /** The names of the types that it declares. */
  types: string[];
  namespace?: string;
}

const commentOrString = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"""[^]*?(?:"""|$)|"(?:[^"\\\n]|\\.)*"/g;
const mark = /@@?(?:\w+\.)*(?:service|route|jsonSchema|package)\b/;

export function scanTypeSpec(text: string): FileFacts {
  const uncommented = text.replace(commentOrString, (match) => (/^(\/|""")/.test(match) ? " " : match));
  const code = uncommented.replace(commentOrString, '""');
  return {
    imports: captures(uncommented, /(?<![\w"])import\s+"([^"\n]+)"/g),
    isMarked: mark.test(code) || isSubstitute(text),
    isBlank: !/\S/.test(text),
    types: captures(code, /\b(?:model|enum|union|scalar)\s+(\w+)/g),
    namespace: /\bnamespace\s+([\w.]+)/.exec(code)?.[1],
  };
}

/** The files that a library's own JavaScript imports by a relative path. */
export function scanScript(text: string): string[] {
  return captures(text, /\b(?:from|import)\s*\(?\s*["'](\.\.?\/[^"'\n]+)["']/g);
}

export function scanManifest(text: string): { name?: string; tspMain?: string } {
  const field = (key: string): string | undefined => new RegExp(`"${key}"\\s*:\\s*"([^"]+)"`).exec(text)?.[1];
  return { name: field("name"), tspMain: field("tspMain") };
}

function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match[1] as string);
}
