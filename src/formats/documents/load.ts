import { type DeadEnd, SchemaError, StewardError } from "../../model/errors.ts";
import { child, isObject, type Located } from "../../model/json.ts";
import { parseDocument } from "../../workspace/document.ts";
import type { ApiSource, FormatContext } from "../format.ts";
import { isDocumentPath, splitReference } from "./address.ts";
import { maxSteps, refuseVastCompositions } from "./composition.ts";
import type { DocumentSet } from "./document-set.ts";
import { Library } from "./library.ts";
import { createOpener } from "./open.ts";
import { mayLieInData, walkObjects, type Shape } from "./walk.ts";

/** Past this many, more broken references tell the user nothing new. */
const maxFaults = 50;

interface Reference {
  ref: string;
  from: Located;
  /** `mapping` is a discriminator's: where it leads nowhere, the schemas can still be compared. */
  keyword: "$ref" | "$dynamicRef" | "mapping";
  shape: Shape;
}

/**
 * Reads an API's root file and all that it refers to. Throws a SchemaError that lists every broken reference, but for
 * those that it can put in `deadEnds`.
 */
export async function loadDocuments(
  api: ApiSource,
  context: FormatContext,
  deadEnds?: DeadEnd[],
): Promise<DocumentSet> {
  const text = await api.tree.text(api.path);
  if (text === undefined) {
    throw new SchemaError("The file does not exist. Correct the path that names it.", { file: api.path });
  }
  const library = new Library(await parseDocument(api.path, text), text);
  const open = createOpener(library, api.tree, context);
  const references = findReferences(library, library.root, "keywords");
  const walked = new Set<unknown>([library.root.value]);
  const targets = [library.root];
  const faults = new Set<SchemaError>();

  // The list grows as it is read: only the parts of other files that are referred to must be sound.
  for (const { ref, from, keyword, shape } of references) {
    let found = library.find(ref, from);
    try {
      while ("addresses" in found) {
        await open(found.addresses, found.from.file);
        found = library.find(ref, from);
      }
      if ("fragment" in found) throw missingPlace(found.document, found.fragment);
      if (isEndless(library, found))
        throw new StewardError("it leads only to references, in a circle. Define one of them.");
      targets.push(found);
      if (walked.has(found.value) || (found.file === api.path && !mayLieInData(found.pointer))) continue;
      walked.add(found.value);
      for (const next of findReferences(library, found, shape)) references.push(next);
    } catch (error) {
      if (!(error instanceof StewardError)) throw error;
      if (error instanceof SchemaError) faults.add(error);
      else if (keyword !== "mapping") {
        const position = { file: from.file, line: library.lineOf(child(from, keyword) ?? from) };
        const fault = new SchemaError(`Cannot follow ${keyword} \`${ref}\`: ${error.reason}`, position);
        if (deadEnds && "fragment" in found) deadEnds.push({ ref, error: fault });
        else faults.add(fault);
      }
      if (faults.size >= maxFaults) break;
    }
  }

  const [first, ...others] = faults;
  if (first) throw new SchemaError(first.reason, first.position, others);
  refuseVastCompositions(library, targets);
  return library;
}

/** Each distinct reference under a place, at its first use. */
function findReferences(library: Library, start: Located, startShape: Shape): Reference[] {
  const references: Reference[] = [];
  const seen = library.hasScopes(start.file) ? undefined : new Set<string>();
  walkObjects(start, startShape, (node, shape, locate) => {
    const { $ref, $dynamicRef, mapping } = node;
    if (typeof $ref === "string" && !seen?.has($ref)) {
      seen?.add($ref);
      references.push({ ref: $ref, from: locate(), keyword: "$ref", shape });
    }
    if (typeof $dynamicRef === "string") {
      references.push({ ref: $dynamicRef, from: locate(), keyword: "$dynamicRef", shape });
    }
    if (shape !== "keywords" || !isObject(mapping)) return;
    for (const ref of Object.values(mapping)) {
      if (typeof ref !== "string" || !(ref.includes("#") || isDocumentPath(splitReference(ref)[0]))) continue;
      references.push({ ref, from: locate(), keyword: "mapping", shape });
    }
  });
  return references;
}

function missingPlace(document: Located, fragment: string): StewardError {
  const where = document.pointer ? `the schema at \`#${document.pointer}\`` : document.file;
  return new StewardError(
    fragment.startsWith("/")
      ? `${where} has nothing at \`${fragment}\`. Correct the reference, or define what it names.`
      : `${where} has no anchor \`${fragment}\`. Define the anchor, or write a path, which starts with \`#/\`.`,
  );
}

function isEndless(library: Library, start: Located): boolean {
  const passed = new Set<unknown>();
  for (let place: Located | undefined = start; isObject(place?.value);) {
    const $ref: unknown = place.value.$ref;
    if (typeof $ref !== "string" || Object.keys(place.value).length > 1) return false;
    if (passed.has(place.value)) return true;
    passed.add(place.value);
    place = passed.size < maxSteps ? library.resolve($ref, place) : undefined;
  }
  return false;
}
