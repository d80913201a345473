import { child, escapePointer, isObject, type Located, pointerKeys } from "../../model/json.ts";
import { parseDocument, type ParsedDocument } from "../../workspace/document.ts";
import type { Declaration, Spot } from "./compile.ts";
import type { Protocol } from "./project.ts";

/** A line of emitted output, by the names around it. */
interface Trail {
  /** The declaration's possible kinds and names, the most telling first. */
  names: `${Declaration["kind"]} ${string}`[];
  member?: string;
}

/** What the OpenAPI emitter adds to a model's name for one of its views. */
const viewSuffix = /(MergePatch)?((Read|Create|Update|Delete|Query|Replace)(Or|Only)?)*(Item)?$/;

/** Finds where in the source a line of emitted output comes from. */
export class Origins {
  readonly #byName = new Map<string, Declaration[]>();
  readonly #documents = new Map<string, Promise<ParsedDocument>>();

  constructor(declarations: readonly Declaration[]) {
    for (const declaration of declarations) {
      // Emitters leave the service's namespace out, and protobuf's capitalises methods.
      const tails = declaration.names.flatMap((name) => name.split(".").map((_, at, all) => all.slice(at)));
      for (const key of new Set(tails.map((tail) => `${declaration.kind} ${tail.join(".").toLowerCase()}`))) {
        if (!this.#byName.get(key)?.push(declaration)) this.#byName.set(key, [declaration]);
      }
    }
  }

  /** Undefined where that cannot be told for sure. */
  async of(protocol: Protocol, file: string, text: string, line: number): Promise<Spot | undefined> {
    const trail =
      protocol === "proto"
        ? protoTrail(text, line)
        : documentTrail(await this.#parsed(file, text), line, protocol);
    for (const name of trail?.names ?? []) {
      const named = this.#byName.get(name.toLowerCase()) ?? [];
      // Of namesakes, emitters give the short name to the one that is nested least.
      const least = Math.min(...named.map(depthOf));
      const [found, rival] = named.filter((declaration) => depthOf(declaration) === least);
      if (!found || rival) continue;
      return found.members.find(({ names, file }) => file && names.includes(trail?.member ?? "")) ?? found;
    }
    return undefined;
  }

  #parsed(file: string, text: string): Promise<ParsedDocument> {
    const document = this.#documents.get(file) ?? parseDocument(file, text);
    this.#documents.set(file, document);
    return document;
  }
}

function depthOf({ names }: Declaration): number {
  return Math.max(...names.map((name) => name.split(".").length));
}

function protoTrail(text: string, line: number): Trail | undefined {
  const lines = text.split("\n", line);
  const [, keyword, name] = /^(\w+) (\w+)/.exec(lines.findLast((it) => /^\w/.test(it)) ?? "") ?? [];
  if (name === undefined || !/^(message|enum|service)$/.test(keyword ?? "")) return undefined;
  const last = lines.at(-1) ?? "";
  const method = /^\s*rpc (\w+)/.exec(last)?.[1];
  if (method !== undefined) return { names: [`operation ${name}_${method}`] };
  const member = /(\w+) = -?\d+/.exec(last)?.[1];
  // An operation with several parameters gets a message of its own.
  return { names: [`type ${name}`, `operation ${name.replace(/Request$/, "")}`], member };
}

function documentTrail(document: ParsedDocument, line: number, protocol: Protocol): Trail | undefined {
  const steps = stepsTo(document, line);
  const keys = pointerKeys(steps.at(-1)?.pointer ?? "");
  const valueAt = (depth: number, key: string): string => String(child(steps[depth], key)?.value ?? "");
  if (keys[0] === "paths") {
    const operation = steps[2] ?? Object.keys(steps[1]?.value ?? {}).map((key) => child(steps[1], key))[0];
    const member = keys[3] === "parameters" ? valueAt(4, "name") : memberIn(steps, keys, 3);
    return { names: [`operation ${String(child(operation, "operationId")?.value)}`], member };
  }
  const depth = protocol === "openapi" ? 3 : keys[0] === "$defs" ? 2 : 0;
  const name = depth === 0 ? /([^/]*)\.\w+$/.exec(document.file)?.[1] : keys[depth - 1];
  if (name === undefined || (protocol === "openapi" && keys[0] !== "components")) return undefined;
  const isParameter = keys[1] === "parameters";
  return {
    names: [`type ${name}`, `type ${name.replace(isParameter ? /\.[^.]*$/ : viewSuffix, "")}`],
    member: isParameter ? valueAt(2, "name") : memberIn(steps, keys, depth),
  };
}

/** The outermost property, or the value of an enum, that the steps lead through. */
function memberIn(steps: readonly Located[], keys: readonly string[], from: number): string | undefined {
  const at = keys.findIndex((key, index) => index >= from && /^(properties|required|enum)$/.test(key));
  if (at === -1) return undefined;
  return keys[at] === "properties" ? keys[at + 1] : String(steps[at + 1]?.value);
}

/** From the root's member down to the outermost value that starts on a line. */
function stepsTo({ file, value, lineOf }: ParsedDocument, line: number): Located[] {
  const steps: Located[] = [];
  for (let node: Located | undefined = { file, value, pointer: "" }; node;) {
    const parent: Located = node;
    const keys = isObject(parent.value) || Array.isArray(parent.value) ? Object.keys(parent.value) : [];
    let [best, bestLine]: [string | undefined, number] = [undefined, 0];
    for (const key of keys) {
      const starts = lineOf(`${parent.pointer}/${escapePointer(key)}`);
      if (starts <= line && starts > bestLine) [best, bestLine] = [key, starts];
    }
    node = best === undefined ? undefined : child(parent, best);
    if (node) steps.push(node);
    if (bestLine === line) break;
  }
  return steps;
}
