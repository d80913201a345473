import type { ApiSource } from "../../formats/format.ts";
import { SchemaError } from "../../model/errors.ts";
import { isObject } from "../../model/json.ts";
import { parseDocument } from "../../workspace/document.ts";

/** What a schema file says of itself, the most telling first. */
type Describer = (text: string, file: string) => unknown[] | Promise<unknown[]>;

const describers: Record<string, Describer> = {
  openapi: fromInfo,
  asyncapi: fromInfo,
  jsonschema: async (text, file) => pick((await parseDocument(file, text)).value, "description", "title"),
  avro: async (text, file) => pick((await parseDocument(file, text)).value, "doc"),
  proto: (text) => ["package", "service"].map((keyword) => commentAbove(keyword, text)),
  graphql: (text) => [/schema\b/, /type\s+Query\b/].map((definition) => descriptionAbove(definition, text)),
};

const longest = 300;
const mostRead = 5000;

/** One paragraph on one line. A schema that cannot be read has none: reporting that is `lint`'s job. */
export async function describe(
  format: string,
  sources: readonly Pick<ApiSource, "tree" | "files">[],
): Promise<string | undefined> {
  const describer = describers[format];
  if (!describer) return undefined;
  const found: string[] = [];
  for (const { tree, files } of sources) {
    for (const file of files) {
      try {
        const candidates = await describer((await tree.text(file)) ?? "", file);
        candidates.forEach(
          (text, rank) => (found[rank] ||= typeof text === "string" ? firstParagraph(text) : ""),
        );
      } catch (error) {
        if (!(error instanceof SchemaError)) throw error;
      }
      if (found[0]) return found[0];
    }
  }
  return found.find(Boolean);
}

function firstParagraph(text: string): string {
  const paragraphs = withoutMarkup(text.slice(0, mostRead)).split(/\n\s*\n/);
  const line = (paragraphs.find((paragraph) => paragraph.trim()) ?? "").replace(/[\s\p{Cc}]+/gu, " ").trim();
  const short =
    line.length > longest ? `${[...line].slice(0, longest).join("").replace(/ \S*$/, "")}…` : line;
  // A slice would keep the whole schema's text alive.
  return structuredClone(short);
}

/** Schemas are described in Markdown and HTML, and the catalog in plain text. Other tags may be words, as `<id>` is. */
function withoutMarkup(text: string): string {
  return text
    .replace(/^ *#+ .*$|<h\d\b.*?<\/h\d>|!\[[^\]]*\]\([^)]*\)/gim, "")
    .replace(/\[([^[\]]*)\]\([^)]*\)/g, "$1")
    .replace(/(?<![\w/*])\*\*(\w[^*]*)\*\*/g, "$1")
    .replace(/<\/?(?:p|div)(?: [^<>]*)?>/gi, "\n\n")
    .replace(/<\/?br ?\/?>/gi, "\n")
    .replace(/<\/?code>/gi, "`")
    .replace(/<\/?(?:a|b|i|em|strong)>|<(?:a|img) [^<>]*=[^<>]*>/gi, "");
}

function pick(value: unknown, ...keys: string[]): unknown[] {
  return keys.map((key) => (isObject(value) ? value[key] : undefined));
}

async function fromInfo(text: string, file: string): Promise<unknown[]> {
  // A spec may be megabytes long, so its `info` is parsed alone wherever it can be.
  const block = /^info:.*\n(?:(?:[ #].*)?\n)*(?: .*)?/m.exec(text)?.[0];
  const alone = block === undefined ? undefined : await parseDocument(file, block).catch(() => undefined);
  const [info] = pick((alone ?? (await parseDocument(file, text))).value, "info");
  return pick(info, "description", "summary", "title");
}

function commentAbove(keyword: string, text: string): string | undefined {
  const statement = new RegExp(`^${keyword}\\s`, "m").exec(text);
  const above = text
    .slice(0, statement?.index ?? 0)
    .split("\n")
    .slice(0, -1);
  const isBlock = above.at(-1)?.trimEnd().endsWith("*/");
  const first = isBlock
    ? above.findLastIndex((line) => line.includes("/*"))
    : above.findLastIndex((line) => !/^\s*\/\//.test(line)) + 1;
  const comment = above
    .slice(first)
    .map((line) => line.replace(/\*+\/\s*$/, "").replace(/^\s*(?:\/\/+|\/?\*+)/, ""))
    .filter((line) => !/^\s*(?:buf:lint|protolint):/.test(line))
    .join("\n");
  return /^\s*(?:copyright|spdx-|licensed under|code generated)/im.test(comment) ? undefined : comment;
}

function descriptionAbove(definition: RegExp, text: string): string | undefined {
  const start = new RegExp(`^${definition.source}`, "m").exec(text)?.index ?? 0;
  const above = text.slice(0, start).trimEnd();
  return above.endsWith('"""')
    ? above.split('"""').at(-2)
    : /^"(.*)"$/.exec(above.slice(above.lastIndexOf("\n") + 1))?.[1];
}
