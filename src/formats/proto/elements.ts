import type {
  DescriptorProto,
  EnumDescriptorProto,
  EnumValueDescriptorProto,
  FieldDescriptorProto,
  FileDescriptorProto,
  MethodDescriptorProto,
  OneofDescriptorProto,
  ServiceDescriptorProto,
} from "@bufbuild/protobuf/wkt";
import { remember } from "../../model/memo.ts";
import { capitalize } from "../../model/words.ts";
import type { ImageFile } from "./buf/image.ts";

interface Descriptors {
  file: FileDescriptorProto;
  message: DescriptorProto;
  field: FieldDescriptorProto;
  extension: FieldDescriptorProto;
  oneof: OneofDescriptorProto;
  enum: EnumDescriptorProto;
  "enum value": EnumValueDescriptorProto;
  service: ServiceDescriptorProto;
  RPC: MethodDescriptorProto;
}

export type Kind = keyof Descriptors;

/** Something that a file declares, or the file itself. */
export type Element<Of extends Kind = Kind> = {
  [K in Of]: {
    kind: K;
    descriptor: Descriptors[K];
    /** The same in both versions. What travels by number is known by number: `acme.v1.Crate#2`. */
    id: string;
    /** A file's is its package. */
    fullName: string;
    /** What it is declared in. */
    parent?: Element;
    file: ImageFile;
    /** Its path in the file's source info, joined with commas. */
    sourcePath: string;
  };
}[Of];

/** The descriptor's lists of members, with the field numbers by which source info names them. */
const members: Partial<Record<Kind, [list: string, number: number, kind: Kind][]>> = {
  file: [
    ["messageType", 4, "message"],
    ["enumType", 5, "enum"],
    ["service", 6, "service"],
    ["extension", 7, "extension"],
  ],
  message: [
    ["field", 2, "field"],
    ["nestedType", 3, "message"],
    ["enumType", 4, "enum"],
    ["extension", 6, "extension"],
    ["oneofDecl", 8, "oneof"],
  ],
  enum: [["value", 2, "enum value"]],
  service: [["method", 2, "RPC"]],
};

const elementsByFile = new WeakMap<ImageFile, Element[]>();

export function fileId(name: string): string {
  return `file ${name}`;
}

export function qualify(scope: string, name: string): string {
  return scope === "" ? name : `${scope}.${name}`;
}

/** The file, then all that it declares, each after its parent. */
export function elementsOf(file: ImageFile): readonly Element[] {
  return remember(elementsByFile, file, () => {
    const { descriptor } = file;
    const id = fileId(file.name);
    return withMembers({ kind: "file", descriptor, id, fullName: descriptor.package, file, sourcePath: "" });
  });
}

function withMembers(parent: Element, found: Element[] = []): Element[] {
  found.push(parent);
  const { file } = parent;
  const lists = parent.descriptor as unknown as Record<string, Descriptors[Kind][]>;
  for (const [list, number, kind] of members[parent.kind] ?? []) {
    const listPath = parent.sourcePath === "" ? number : `${parent.sourcePath},${number}`;
    lists[list]?.forEach((descriptor, index) => {
      const fullName = qualify(parent.fullName, descriptor.name);
      const scope =
        kind === "extension" && "extendee" in descriptor ? descriptor.extendee.slice(1) : undefined;
      const id = "number" in descriptor ? `${scope ?? parent.fullName}#${descriptor.number}` : fullName;
      const sourcePath = `${listPath},${index}`;
      withMembers({ kind, descriptor, id, fullName, parent, file, sourcePath } as Element, found);
    });
  }
  return found;
}

/** What an element is declared in, from the inside out, ending with its file. */
export function ancestorsOf({ parent }: Element): Element[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

/** Whether the compiler made it up, for a map or for a proto3 `optional`. */
export function isSynthetic(element: Element): boolean {
  const { parent } = element;
  if (element.kind === "oneof" && parent?.kind === "message") {
    const index = parent.descriptor.oneofDecl.indexOf(element.descriptor);
    return parent.descriptor.field.some((field) => field.proto3Optional && field.oneofIndex === index);
  }
  return [element, parent].some((it) => it?.kind === "message" && it.descriptor.options?.mapEntry);
}

/** As at the start of a sentence: Field `acme.v1.Crate.size`. */
export function describe({ kind, fullName, file }: Element): string {
  return `${capitalize(kind)} \`${kind === "file" ? file.name : fullName}\``;
}
