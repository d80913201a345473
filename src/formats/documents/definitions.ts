import { child, isObject, type Located, stringifyJson } from "../../model/json.ts";
import type { Definition } from "../format.ts";
import type { DocumentSet } from "./document-set.ts";

/** Some values and all that they refer to, nearest first and each once. */
export function definitionsFrom(
  documents: DocumentSet,
  starts: readonly (Located | undefined)[],
): Definition[] {
  const found = new Map<string, Located>();
  const add = (place: Located | undefined): void => {
    if (place) found.set(`${place.file}#${place.pointer}`, place);
  };
  const follow = (place: Located | undefined): void => {
    if (typeof place?.value !== "object" || place.value === null) return;
    const ref = isObject(place.value) ? place.value.$ref : undefined;
    if (typeof ref === "string") add(documents.resolve(ref, place));
    for (const key of Object.keys(place.value)) follow(child(place, key));
  };
  starts.forEach(add);
  for (const place of found.values()) follow(place);
  // What lies within another is in that one's text.
  const isNested = ({ file, pointer }: Located): boolean =>
    [...pointer.matchAll(/\//g)].some(({ index }) => found.has(`${file}#${pointer.slice(0, index)}`));
  return [...found.values()]
    .filter((place) => !isNested(place))
    .map(({ file, pointer, value }) => ({
      name: `#${pointer}`,
      file,
      text: stringifyJson(value),
    }));
}
