import { readCode } from "../../draft/code.ts";
import type { TextFile } from "../../draft/draft.ts";
import { groupSpan, lineStart, type Span } from "../../draft/splice.ts";

/** An artifact that a Groovy or Kotlin script names. */
export interface Declaration {
  file: string;
  name: string;
  group: Span;
  artifact: Span;
  /** A literal's content, or an expression. `isBare` where that stands outside any quotes. */
  version?: Span & { written: string; isBare: boolean };
}

const inOneString = /["']([\w.-]+):([\w.-]+)(?::((?:\$\{[^}\n]*\}|[^"':@\n])+))?(?:[:@][\w.:@-]*)?["']/dg;
const value = String.raw`(?:["']((?:\$\{[^}\n]*\}|[^"'\n])+)["']|([\w.]+(?:\(\))?))`;
const byName = new RegExp(
  String.raw`\bgroup\s*[:=]\s*["']([\w.-]+)["']\s*,\s*name\s*[:=]\s*["']([\w.-]+)["'](?:\s*,\s*version\s*[:=]\s*${value})?`,
  "dg",
);
const byPosition = new RegExp(String.raw`\(\s*"(\w+\.[\w.-]+)"\s*,\s*"([\w.-]+)"\s*,\s*${value}`, "dg");
/** Rules of resolution are overrides, and exclusions are about other people's dependencies. */
const rule = /\b(?:substitute|force|forcedModules|useTarget|exclude|module)\b/;

export function declarationsIn({ file, text }: TextFile): Declaration[] {
  const code = readCode(text, "jvm").withoutComments;
  return [inOneString, byName, byPosition]
    .flatMap((pattern) => [...code.matchAll(pattern)])
    .filter(({ index }) => !rule.test(code.slice(lineStart(code, index), index)))
    .map((match) => {
      const isBare = match[4] !== undefined;
      const written = match[3] ?? match[4];
      return {
        file,
        name: `${match[1]}:${match[2]}`,
        group: groupSpan(match, 1),
        artifact: groupSpan(match, 2),
        version: written ? { ...groupSpan(match, isBare ? 4 : 3), written, isBare } : undefined,
      };
    });
}

/** The variable or property that a version stands for: the last name in `${rootProject.extra["ledger"]}`. */
export function variableOf({ version }: Declaration): string | undefined {
  if (!version || !(version.isBare || version.written.startsWith("$"))) return undefined;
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
