import {
  binaryTag,
  constructFromEvents,
  CORE_SCHEMA,
  EVENT_ID,
  intCoreTag,
  mergeTag,
  parseEvents,
  strTag,
  timestampTag,
  YAMLException,
  type Event,
} from "js-yaml";
import { isStackOverflow } from "../../model/errors.ts";
import { refuseBulk } from "./bulk.ts";
import { createLineCounter, duplicateKey, Fault, maxDepth, tooDeep, type Parsed } from "./parsed.ts";
import { NotSimple, parseBlocks } from "./yaml-blocks.ts";
import { indentContinuations } from "./yaml-indent.ts";
import { YamlOutline } from "./yaml-outline.ts";

const exactIntegers = {
  ...intCoreTag,
  resolve(source: string, isExplicit: boolean, tagName: string): unknown {
    const value = intCoreTag.resolve(source, isExplicit, tagName);
    if (typeof value !== "number" || Number.isSafeInteger(value)) return value;
    return BigInt(Math.sign(value)) * BigInt(source.replace(/^[-+]/, ""));
  },
};

const schema = CORE_SCHEMA.withTags(
  exactIntegers,
  mergeTag,
  // Generators write these two tags on examples. In JSON both are strings.
  [binaryTag, timestampTag].map(({ tagName }) => ({ ...strTag, tagName })),
);

/** In characters. Below this the fast path saves nothing that shows. */
const largeText = 100_000;

/** YAML 1.2's core schema, with merge keys. */
export function parseYaml(text: string): Parsed {
  refuseBulk(text, "yaml");
  return (text.length >= largeText && parseQuickly(text)) || parseFully(text);
}

/** Undefined where the text is not for the fast path, or has a fault, which the full parser tells better. */
export function parseQuickly(text: string): Parsed | undefined {
  try {
    return parseBlocks(text, parseStrictly);
  } catch (error) {
    // A line of millions of words is too much for a pattern's stack.
    if (error instanceof NotSimple || error instanceof Fault || isStackOverflow(error)) return undefined;
    throw error;
  }
}

function parseFully(text: string): Parsed {
  try {
    return parseStrictly(text);
  } catch (error) {
    if (!(error instanceof Fault) || !error.message.includes("deficient indentation")) throw error;
    return parseMended(text, error);
  }
}

function parseMended(text: string, original: Fault): Parsed {
  const mended = indentContinuations(text);
  try {
    return parseStrictly(mended);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const index = createLineCounter(mended)(error.offset) - 1;
    const lines = text.split("\n");
    // A fault in a line that was moved comes of a quote or bracket left open, to which the first is nearer.
    if (lines[index] !== mended.split("\n")[index]) throw original;
    throw new Fault(
      error.message,
      lines.slice(0, index).reduce((offset, line) => offset + line.length + 1, 0),
    );
  }
}

/** `above` is how many levels lie above the text, where it is part of a document. */
function parseStrictly(text: string, above = 0): Parsed {
  try {
    const events = onlyDocument(parseEvents(text, { maxDepth: maxDepth - above }));
    const outline = new YamlOutline(text, events, above);
    // The outline has already bounded all aliases, merged ones included.
    const [value] = constructFromEvents(events, { source: text, schema, maxTotalMergeKeys: -1 });
    return { value, text, offsetOf: outline.offsetOf.bind(outline) };
  } catch (error) {
    throw error instanceof YAMLException ? explain(text, error) : error;
  }
}

/** A stray `---` at either end makes an empty document, which does not count. */
function onlyDocument(events: Event[]): Event[] {
  const bounds: number[] = [];
  events.forEach((event, index) => event.type === EVENT_ID.DOCUMENT && bounds.push(index));
  const [first, second] = bounds
    .map((start, index) => ({ start, end: bounds[index + 1], offset: startOf(events[start + 1]) }))
    .filter(({ offset }) => offset !== -1);
  if (!first) throw new Fault("The file is empty but for comments. Restore its content, or delete it.", 0);
  if (second) {
    throw new Fault(
      "A second YAML document starts here, after `---`. Give each its own file.",
      second.offset,
    );
  }
  return bounds.length === 1 ? events : events.slice(first.start, first.end);
}

function startOf(event: Event | undefined): number {
  if (event && "start" in event) return event.start;
  return event && "valueStart" in event ? event.valueStart : -1;
}

function explain(text: string, { reason, mark }: YAMLException): Fault {
  const offset = Math.min(mark?.position ?? 0, text.trimEnd().length);
  const lineStart = text.lastIndexOf("\n", offset - 1) + 1;
  if (reason.startsWith("nesting exceeded")) return tooDeep(offset);
  if (reason === "duplicated mapping key") {
    return duplicateKey(/^.*?(?=["']?\s*:(?:\s|$)|["']:|$)/m.exec(text.slice(offset))?.[0] ?? "", offset);
  }
  if (/^ *\t/.test(text.slice(lineStart))) {
    return new Fault("Not valid YAML: the line is indented with a tab. Indent with spaces.", offset);
  }
  if (/non-printable|valid JSON character|null byte/.test(reason)) {
    return new Fault(
      "Not valid YAML: the line holds a control character. Remove it, or save the file as UTF-8.",
      offset,
    );
  }
  // Such a space hides a key, which the parser notices only on the next line.
  const nearby = text.lastIndexOf("\n", lineStart - 2) + 1;
  const hardSpace = /^(?:.*\n)??(?:[ -]*|.*:)\u00a0/.exec(text.slice(nearby));
  if (hardSpace) {
    const cause = "Not valid YAML: the line has a no-break space where a space should be. Retype it.";
    return new Fault(cause, nearby + hardSpace[0].length - 1);
  }
  const cure = reason.includes("alias")
    ? "Define the anchor first, or quote a value that starts with `*`."
    : reason.includes(" tag")
      ? "Remove the tag, or quote a value that starts with `!`."
      : "Check the indentation and quotes here and just above, and quote any value that holds `: `.";
  return new Fault(`Not valid YAML: ${reason}. ${cure}`, offset);
}
