import { type DescMessage, isFieldSet, type Message } from "@bufbuild/protobuf";
import * as wkt from "@bufbuild/protobuf/wkt";
import { remember } from "../../../model/memo.ts";
import type { Image, ImageFile } from "../buf/image.ts";
import { type Element, elementsOf, isSynthetic, type Kind } from "../elements.ts";
import { lineAt } from "../positions.ts";

/** An option that a file sets. */
interface OptionUse {
  /** An extension's full name, or a built-in option's bare name. */
  name: string;
  element: Element;
  /** It is set on one of the message's extension ranges. */
  onRange?: true;
  sourcePath: string;
}

/** Each kind's message of options, and the number of the descriptor's field that holds it. */
const optionsOfKind: Record<Kind, [DescMessage, number]> = {
  file: [wkt.FileOptionsSchema, 8],
  message: [wkt.MessageOptionsSchema, 7],
  field: [wkt.FieldOptionsSchema, 8],
  extension: [wkt.FieldOptionsSchema, 8],
  oneof: [wkt.OneofOptionsSchema, 2],
  enum: [wkt.EnumOptionsSchema, 3],
  "enum value": [wkt.EnumValueOptionsSchema, 3],
  service: [wkt.ServiceOptionsSchema, 3],
  RPC: [wkt.MethodOptionsSchema, 4],
};

/** Written as options, and stored as fields of the descriptor. Only the source info tells that they were written. */
const pseudoOptions = { default: 7, json_name: 10 };
const extensionRanges = { list: 5, options: 3 };

/** Every option that is set anywhere in a file. */
export function optionsOf(file: ImageFile, image: Image): OptionUse[] {
  let extensions: Map<string, string> | undefined;
  const setIn = (schema: DescMessage, options: Message | undefined): [string, number][] => {
    if (!options) return [];
    const builtIn = schema.fields.filter((field) => isFieldSet(options, field));
    const custom = [...new Set(options.$unknown?.map(({ no }) => no))].map((number): [string, number] => {
      const id = `${schema.typeName}#${number}`;
      return [(extensions ??= visibleExtensions(file, image)).get(id) ?? id, number];
    });
    return [...builtIn.map(({ name, number }): [string, number] => [name, number]), ...custom];
  };
  return elementsOf(file).flatMap((element) => {
    if (element.descriptor.options && isSynthetic(element)) return [];
    const use = (name: string, ...path: number[]): OptionUse => {
      const sourcePath = [element.sourcePath, ...path].filter((part) => part !== "").join();
      return { name, element, sourcePath };
    };
    const [schema, holder] = optionsOfKind[element.kind];
    const uses = setIn(schema, element.descriptor.options).map(([name, number]) => use(name, holder, number));
    if (element.kind === "field" || element.kind === "extension") {
      const possible = Object.entries(pseudoOptions).map(([name, number]) => use(name, number));
      uses.push(...possible.filter(({ sourcePath }) => lineAt(file, sourcePath) !== undefined));
    }
    const ranges = element.kind === "message" ? element.descriptor.extensionRange : [];
    for (const [index, range] of ranges.entries()) {
      for (const [name, number] of setIn(wkt.ExtensionRangeOptionsSchema, range.options)) {
        uses.push({
          ...use(name, extensionRanges.list, index, extensionRanges.options, number),
          onRange: true,
        });
      }
    }
    return uses;
  });
}

const extensionsByFile = new WeakMap<ImageFile, [id: string, name: string][]>();

/** Unrelated files of one image may give one number to two extensions, so the nearest import decides. */
function visibleExtensions(file: ImageFile, image: Image): Map<string, string> {
  const names = new Map<string, string>();
  const reached = new Set([file]);
  for (const current of reached) {
    const declared = remember(extensionsByFile, current, () =>
      elementsOf(current).flatMap(({ kind, id, fullName }): [string, string][] =>
        kind === "extension" ? [[id, fullName]] : [],
      ),
    );
    for (const [id, name] of declared) remember(names, id, () => name);
    const { dependency, optionDependency } = current.descriptor;
    for (const name of [...dependency, ...optionDependency]) reached.add(image.get(name) ?? file);
  }
  return names;
}
