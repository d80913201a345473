import type { ChangeFact } from "../../../model/change.ts";
import type { ImageFile } from "../buf/image.ts";
import { describe, type Element, elementsOf } from "../elements.ts";
import type { Cause } from "./causes.ts";
import { inOurStyle, whereabouts } from "./facts.ts";
import type { Versions } from "./subjects.ts";

/** Whether a file's `go_package` is the one that its API's id asks for. */
export type IsCanonical = (file: ImageFile) => boolean;

export function breakOf(cause: Cause, versions: Versions, isCanonical: IsCanonical): ChangeFact {
  const { annotation, element, old, current } = cause;
  const rule = annotation.type;
  if (!current) return { rule, impact: "breaking", ...removal(cause, versions) };

  // Line 1, column 1 is also what buf says when it has no position.
  const { start_line: line = 1, start_column: column = 1 } = annotation;
  const at = whereabouts(versions, "new", current, line === 1 && column === 1 ? undefined : line);
  const said = annotation.message.replace(/ (See https?:|Required fields must|Note that)[^]*/, "");
  const [, before, after = said] = / from (.*) to (.*)\.$/.exec(said) ?? [];
  const isEmptied = rule === "FILE_SAME_PACKAGE" && current.file.isEmpty;
  const message = isEmptied
    ? `The file was emptied, so all that it declared in \`${old?.fullName}\` is gone.`
    : withFullName(said, old ?? current);
  if (rule === "FILE_SAME_GO_PACKAGE" && old && isCanonical(element.file) && !isCanonical(old.file)) {
    const why = "That is its canonical path, but Go code that imports the old one must follow.";
    return { rule, impact: "dangerous", message: `${message} ${why}`, before, after, ...at };
  }
  return { rule, impact: "breaking", message, before, after, ...at };
}

/** buf names a member by its number and its owner's short name, which is hard to find in a large package. */
function withFullName(sentence: string, element: Element): string {
  const subject = /^(?:Field|Enum value|RPC) "[^"]*"(?: with name "(\w+)")? on \w+ "\w+"q?/.exec(sentence);
  if (!subject) return inOurStyle(sentence);
  const [phrase, name] = subject;
  const isInMap = /Entry"$/.test(phrase) && !element.parent?.descriptor.name.endsWith("Entry");
  return describe(element) + (isInMap ? `'s ${name}` : "") + inOurStyle(sentence.slice(phrase.length));
}

function removal({ annotation, element }: Cause, versions: Versions): Omit<ChangeFact, "rule" | "impact"> {
  const at = whereabouts(versions, "old", element);
  if (element.kind === "file") {
    if (annotation.type === "PACKAGE_NO_DELETE") {
      return { ...at, message: `Package \`${element.fullName}\` was removed.` };
    }
    // What it declared tells two files of one package apart.
    const names = elementsOf(element.file).flatMap((it) => (it.parent === element ? [it.fullName] : []));
    const why = "Code that imports it, or what is generated from it, no longer builds.";
    return { ...at, message: `${describe(element)} was removed. ${why}`, before: names.sort() };
  }
  const number = "number" in element.descriptor ? element.descriptor.number : undefined;
  const subject = number === undefined ? describe(element) : `${describe(element)} (number ${number})`;
  const successor = versions.after.namesakeOf(element);
  if (successor && "number" in successor.descriptor && successor.descriptor.number !== number) {
    const after = successor.descriptor.number;
    return { ...at, message: `${subject} was renumbered to ${after}.`, before: number, after };
  }
  if (successor) return { ...at, message: `${subject} moved to \`${successor.file.name}\`.`, before: number };
  const condition = / without reserving .*(?=\.$)/.exec(annotation.message)?.[0] ?? "";
  return { ...at, message: `${subject} was removed${inOurStyle(condition)}.`, before: number };
}
