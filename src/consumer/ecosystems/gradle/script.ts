import { readCode } from "../../draft/code.ts";
import type { TextFile } from "../../draft/draft.ts";
import { groupSpan, type Span, spanAt } from "../../draft/splice.ts";

/** An artifact that a Groovy or Kotlin script names. */
export interface Declaration {
  file: string;
  name: string;
  group: Span;
  artifact: Span;
  version?: Value;
  /** The variable or property that the version stands for. */
  variable?: string;
  /** What `strictly`, `require` and `prefer` say in a `version { }` block after it. */
  constraints: Value[];
}

/** A literal's content, or an expression. `isBare` where that stands outside any quotes. */
export type Value = Span & { written: string; isBare: boolean };

/** Each `$` has one reading, or a string of many placeholders would be tried in exponentially many ways. */
const dollar = String.raw`\$\{[^{}\n]*\}|\$(?!\{)`;
const inOneString = new RegExp(
  String.raw`["']([\w.-]+):([\w.-]+)(?::((?:${dollar}|[^"':@\n$])+))?(?:[:@][\w.:@-]*)?["'](?!\s*\+)`,
  "dg",
);
const value = String.raw`(?:["']((?:${dollar}|[^"'\n$])+)["']|([\w.]+(?:\([^()\n]*\)|\[[^[\]\n]*\])?))`;
const appended = new RegExp(String.raw`["']([\w.-]+):([\w.-]+):["']\s*\+\s*${value}(?![\w.([]|\s*\+)`, "dg");
const constraint = new RegExp(String.raw`\b(?:strictly|require|prefer)\b[ \t(]*${value}`, "dg");
const argument = String.raw`\b(\w+)\s*[:=]\s*${value}`;
const namedArguments = new RegExp(String.raw`${argument}(?:\s*,\s*${argument}){1,9}`, "g");
const byPosition = new RegExp(String.raw`\(\s*"(\w+\.[\w.-]+)"\s*,\s*"([\w.-]+)"\s*,\s*${value}`, "dg");
/** Rules of resolution are overrides, and exclusions are about other people's dependencies. */
const rule = /\b(?:substitute|force|forcedModules|useTarget|exclude|module)\b.*/g;

/** A declaration as it is written, in any notation. */
interface Written extends Span {
  group?: Value;
  artifact?: Value;
  version?: Value;
}

export function declarationsIn({ file, text }: TextFile): Declaration[] {
  const { withoutComments: code, bare } = readCode(text, "jvm");
  const outsideRules = code.replace(rule, (rest) => " ".repeat(rest.length));
  return [...inOrderIn(code), ...byNameIn(code)].flatMap(({ group, artifact, version, ...whole }) => {
    if (!isName(group) || !isName(artifact) || outsideRules[whole.start] === " ") return [];
    const { start, end } = versionBlockAt(bare, whole.end);
    const stated = [...code.slice(start, end).matchAll(constraint)];
    const constraints = stated.flatMap((each) => valueAt(each, 1, start) ?? []);
    const name = `${group.written}:${artifact.written}`;
    return [{ file, name, group, artifact, version, variable: variableOf(version), constraints }];
  });
}

function inOrderIn(code: string): Written[] {
  const matches = [inOneString, appended, byPosition].flatMap((pattern) => [...code.matchAll(pattern)]);
  return matches.map((match) => {
    const [group, artifact] = [1, 2].map((at) => ({
      ...groupSpan(match, at),
      written: match[at] ?? "",
      isBare: false,
    }));
    return { ...spanAt(match.index, match[0]), group, artifact, version: valueAt(match, 3) };
  });
}

/** `group: "a", name: "b", version: "1"`, in any order and among other arguments. */
function byNameIn(code: string): Written[] {
  return [...code.matchAll(namedArguments)].map(({ 0: list, index }) => {
    const given = [...list.matchAll(new RegExp(argument, "dg"))];
    const values = new Map(given.map((each) => [each[1], valueAt(each, 2, index)]));
    return {
      ...spanAt(index, list),
      group: values.get("group"),
      artifact: values.get("name"),
      version: values.get("version"),
    };
  });
}

function isName(part: Value | undefined): part is Value {
  return part !== undefined && !part.isBare && /^[\w.-]+$/.test(part.written);
}

/** `group` is the literal's, and the next one the expression's. The text that matched starts at `offset`. */
function valueAt(match: RegExpMatchArray, group: number, offset = 0): Value | undefined {
  const isBare = match[group + 1] !== undefined;
  const written = match[group] ?? match[group + 1];
  const { start, end } = groupSpan(match, group + Number(isBare));
  return written ? { start: offset + start, end: offset + end, written, isBare } : undefined;
}

/** The `version { }` in the closure that follows a declaration. Empty where there is none. */
function versionBlockAt(bare: string, at: number): Span {
  const closure = /[ \t)]*(?:,\s*)?\{(?:[^{}]|\{[^{}]*\})*?\bversion\s*\{([^{}]*)\}/dy;
  closure.lastIndex = at;
  const match = closure.exec(bare);
  return match ? groupSpan(match, 1) : { start: at, end: at };
}

/** The inside of the first `dependencies { }` that stands in no other block. */
export function dependenciesBlockIn(text: string): Span | undefined {
  const { bare } = readCode(text, "jvm");
  let depth = 0;
  let start: number | undefined;
  for (const { 0: token, index } of bare.matchAll(/(?<![\w.])dependencies\s*\{|[{}]/g)) {
    if (depth === 0 && token.length > 1) start = index + token.length;
    depth += token === "}" ? -1 : 1;
    if (depth === 0 && start !== undefined) return { start, end: index };
  }
  return start === undefined ? undefined : { start, end: start };
}

/** The last name in `${rootProject.extra["ledger"]}`. */
function variableOf(version: Value | undefined): string | undefined {
  // The name becomes part of a pattern, which has a limit.
  if (!version || version.written.length > 200) return undefined;
  if (!(version.isBare || /^\$[^$]*$/.test(version.written))) return undefined;
  return /["']([\w.-]+)["']/.exec(version.written)?.[1] ?? /(\w+)\W*$/.exec(version.written)?.[1];
}

export interface Variable {
  definitions: (Span & { file: string; value: string })[];
  /** How often it is read. */
  references: number;
}

export function variableIn(files: readonly TextFile[], name: string): Variable {
  const word = `(?<![\\w-])${name.replaceAll(".", "\\.")}(?![\\w-])`;
  const inProperties = new RegExp(String.raw`^[ \t]*${word}[ \t]*[=:][ \t]*(\S+)`, "dgm");
  const inScript = new RegExp(
    String.raw`${word}["']?\]?\s*(?:(?::\s*String\s*)?=|:|by\s+extra\s*\(|(?<=["']),)\s*["'](\d[^"'$\n]*)["']`,
    "dg",
  );
  const variable: Variable = { definitions: [], references: 0 };
  for (const { file, text } of files.filter((each) => each.text.includes(name))) {
    const isProperties = file.endsWith(".properties");
    const code = isProperties ? text : readCode(text, "jvm").withoutComments;
    const definitions = [...code.matchAll(isProperties ? inProperties : inScript)];
    variable.definitions.push(
      ...definitions.map((match) => ({ file, value: match[1] ?? "", ...groupSpan(match, 1) })),
    );
    // `val x: String by project` only brings a property into reach, and `:x:` is part of some name.
    const reads = new RegExp(String.raw`(?<![:/])${word}(?!\s*:\s*String\s+by\s+(?:project|settings))`, "g");
    if (!isProperties) variable.references += (code.match(reads)?.length ?? 0) - definitions.length;
  }
  return variable;
}
