import type { ChangeFact } from "../../../model/change.ts";
import type { Contract } from "../contract.ts";
import type { Element } from "../elements.ts";
import { lineOfElement } from "../positions.ts";
import type { Versions } from "./subjects.ts";

type Whereabouts = Pick<ChangeFact, "place" | "file" | "line" | "side" | "operations">;

/** Where a change to an element is: in the contract, in the files, and among the RPCs. */
export function whereabouts(
  versions: Versions,
  side: "old" | "new",
  element: Element,
  line?: number,
): Whereabouts {
  const contract = side === "old" ? versions.before : versions.after;
  const { path } = element.file;
  return {
    place: element.fullName,
    side,
    operations: contract.operations(element),
    ...(path === undefined ? firstUse(contract) : { file: path, line: line ?? lineOfElement(element) }),
  };
}

/** A dependency's files are not in the repository, so their changes are shown at the API's first file. */
function firstUse(contract: Contract): { file: string; line: number } {
  return { file: contract.own[0]?.path ?? "", line: 1 };
}

/** buf's sentence, with names in backticks like ours. */
export function inOurStyle(message: string): string {
  return message
    .replace(/"((?:[^"\\]|\\.)*)"/g, (_, name: string) => (name === "" ? "none" : `\`${name}\``))
    .replace(/\s+/g, " ");
}
