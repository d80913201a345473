import type { Place } from "../model.ts";
import { Scanner } from "./scanner.ts";

/** An annotation as it is written, inline or in YAML. */
export interface Annotation {
  /** Without its `@`. */
  name: string;
  at: Place;
  values: unknown[];
  named: Map<string, unknown>;
}

export const word = /[A-Za-z_]\w*/y;
export const dottedName = /[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*/y;
const literals = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

export function readAnnotation(scanner: Scanner): Annotation {
  const { at } = scanner;
  scanner.expect("@");
  const name = scanner.expect(dottedName, "an annotation's name");
  const annotation: Annotation = { name, at, values: [], named: new Map() };
  if (scanner.lineBreaks > 0 || !scanner.take("(")) return annotation;
  if (/^(proto\.option|graphql\.directive)$/.test(name)) {
    annotation.values.push(scanner.sees('"') ? scanner.string("a string") : scanner.foreignText());
    scanner.expect(")");
    return annotation;
  }
  readList(scanner, ")", () => {
    const key = scanner
      .take(/[A-Za-z_]\w*[ \t]*[=:]/y)
      ?.slice(0, -1)
      .trim();
    if (key === undefined) annotation.values.push(readValue(scanner));
    else annotation.named.set(key, readValue(scanner));
  });
  return annotation;
}

/** Protobuf options, as `a = 1` or `[a = 1, (b).c = "x"]`. Each value keeps its text. */
export function readOptions(text: string): [name: string, value: string][] {
  const scanner = new Scanner("", `${text.replace(/^\s*option\s+(?!=)|;\s*$/g, "")})`);
  const options: [string, string][] = [];
  const isBracketed = scanner.take("[");
  readList(scanner, isBracketed ? "]" : ")", () => {
    const name = scanner.expect(/(?:\([\w.]+\)|[A-Za-z]\w*)(?:\.\w+)*/y, "an option's name");
    scanner.expect("=");
    options.push([name, scanner.foreignText(true) || scanner.fail("the option's value")]);
  });
  if (isBracketed) scanner.expect(")");
  if (!scanner.isDone) scanner.fail("the end of the option");
  return options;
}

/** An integer that a double cannot hold is a bigint. */
export function numberFrom(text: string): number | bigint {
  return /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text)) ? BigInt(text) : Number(text);
}

function readList(scanner: Scanner, end: string, readItem: () => void): void {
  while (!scanner.take(end)) {
    readItem();
    if (!scanner.sees(end)) scanner.expect(",", `\`,\` or \`${end}\``);
  }
}

function readValue(scanner: Scanner): unknown {
  if (scanner.sees('"')) return scanner.string("a string");
  const number = scanner.take(/-?\d{1,400}(?:\.\d+)?(?:[eE][-+]?\d+)?(?![\w.])/y);
  if (number !== undefined) return numberFrom(number);
  if (scanner.take("[")) {
    const items: unknown[] = [];
    scanner.nested(() => readList(scanner, "]", () => items.push(readValue(scanner))));
    return items;
  }
  if (scanner.take("{")) {
    const entries: [string, unknown][] = [];
    scanner.nested(() =>
      readList(scanner, "}", () => {
        const key = scanner.take(/[A-Za-z_][\w-]*/y) ?? scanner.string("a key");
        scanner.expect(":");
        entries.push([key, readValue(scanner)]);
      }),
    );
    return Object.fromEntries(entries);
  }
  const text = scanner.expect(/\w[\w.]*/y, "a value, such as a number or a string in double quotes");
  return literals.has(text) ? literals.get(text) : text;
}
