import type { Definition } from "../format.ts";
import type { ProtoApi } from "./comparer.ts";
import { ancestorsOf, type Element, elementsOf } from "./elements.ts";
import { spansOf } from "./positions.ts";

/** An RPC and the messages and enums that it carries, as they are written, with the comments above them. */
export async function definitionsOf(
  { unit, batch: { image } }: ProtoApi,
  operation: string,
): Promise<Definition[]> {
  const elements = [...unit.files.keys()].flatMap((name) => image.get(name) ?? []).flatMap(elementsOf);
  const types = new Map(
    elements
      .filter(({ kind }) => kind === "message" || kind === "enum")
      .map((each) => [`.${each.fullName}`, each]),
  );
  const found = new Set(
    elements.filter(
      (each) => each.kind === "RPC" && `${each.parent?.fullName}/${each.descriptor.name}` === operation,
    ),
  );
  for (const element of found) {
    for (const type of typesIn(element).flatMap((name) => types.get(name) ?? [])) found.add(type);
  }
  const definitions: Definition[] = [];
  for (const element of found) {
    const { file, fullName, sourcePath } = element;
    const span = spansOf(file).get(sourcePath);
    // What is nested stands in its parent's text.
    if (!span || !file.path || ancestorsOf(element).some((parent) => found.has(parent))) continue;
    const lines = ((await unit.tree.text(file.path)) ?? "").split("\n");
    let start = span.line - 1;
    while (/^\s*(\/\/|\/?\*)/.test(lines[start - 1] ?? "")) start--;
    definitions.push({ name: fullName, file: file.path, text: lines.slice(start, span.endLine).join("\n") });
  }
  return definitions;
}

function typesIn(element: Element): string[] {
  if (element.kind === "RPC") return [element.descriptor.inputType, element.descriptor.outputType];
  return element.kind === "message" ? element.descriptor.field.map(({ typeName }) => typeName) : [];
}
