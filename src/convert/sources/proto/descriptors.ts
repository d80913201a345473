import {
  type AnyDesc,
  create,
  createFileRegistry,
  type DescFile,
  type FileRegistry,
  fromBinary,
  isFieldSet,
  type JsonObject,
  toBinary,
  toJson,
} from "@bufbuild/protobuf";
import * as wkt from "@bufbuild/protobuf/wkt";
import type { Image } from "../../../formats/proto/buf/image.ts";
import type { Place } from "../../../idl/model.ts";

const optionSchemas = {
  file: wkt.FileOptionsSchema,
  message: wkt.MessageOptionsSchema,
  field: wkt.FieldOptionsSchema,
  extension: wkt.FieldOptionsSchema,
  oneof: wkt.OneofOptionsSchema,
  enum: wkt.EnumOptionsSchema,
  enum_value: wkt.EnumValueOptionsSchema,
  service: wkt.ServiceOptionsSchema,
  rpc: wkt.MethodOptionsSchema,
};

interface Options {
  /** Those of descriptor.proto, each as protobuf writes its value. */
  builtIn: Record<string, string>;
  /** As JSON, by the extension's full name. */
  custom: Record<string, unknown>;
}

/** What buf compiled, with each element's place, comment and options. */
export class Descriptors {
  readonly #image: Image;
  readonly #registry: FileRegistry;
  readonly #locations = new Map<DescFile, Map<string, wkt.SourceCodeInfo_Location>>();

  constructor(image: Image) {
    this.#image = image;
    const file = [...image.values()].map(({ descriptor }) => descriptor);
    this.#registry = createFileRegistry(create(wkt.FileDescriptorSetSchema, { file }));
  }

  file(name: string): DescFile {
    return this.#registry.getFile(name) as DescFile;
  }

  placeOf(element: AnyDesc): Place {
    const { name } = fileOf(element).proto;
    return { file: this.#image.get(name)?.path ?? name, line: (this.#locationOf(element)?.span[0] ?? 0) + 1 };
  }

  /** The comment before it, else the one after it. Text between `(--` and `--)` is internal, as Google has it. */
  docOf(element: AnyDesc): string | undefined {
    const location = this.#locationOf(element);
    const text = location?.leadingComments || location?.trailingComments || "";
    return (
      text
        .replace(/\(--[^]*?--\)|^\*\n|^\s*buf:lint:.*\n?/gm, "")
        .replace(/^ /gm, "")
        .trim() || undefined
    );
  }

  optionsOf(element: AnyDesc): Options {
    const options: Options = { builtIn: {}, custom: {} };
    const message = element.proto.options;
    if (!message) return options;
    const schema = optionSchemas[element.kind];
    const plain = toJson(schema, message, { useProtoFieldName: true }) as JsonObject;
    for (const field of schema.fields) {
      const value = plain[field.name];
      if (isFieldSet(message, field) && field.name !== "map_entry")
        options.builtIn[field.name] = field.fieldKind === "enum" ? String(value) : JSON.stringify(value);
    }
    if (!message.$unknown?.length) return options;
    // The image's own descriptor.proto is the one that its extensions extend.
    const own = this.#registry.getMessage(schema.typeName) ?? schema;
    const settings = { registry: this.#registry, useProtoFieldName: true, alwaysEmitImplicit: true };
    const whole = toJson(own, fromBinary(own, toBinary(schema, message)), settings) as JsonObject;
    for (const [key, value] of Object.entries(whole))
      if (key.startsWith("[")) options.custom[key.slice(1, -1)] = value;
    return options;
  }

  #locationOf(element: AnyDesc): wkt.SourceCodeInfo_Location | undefined {
    const file = fileOf(element);
    let locations = this.#locations.get(file);
    if (!locations) {
      const { location } = fromBinary(
        wkt.SourceCodeInfoSchema,
        this.#image.get(file.proto.name)?.sourceInfo ?? new Uint8Array(),
      );
      this.#locations.set(file, (locations = new Map(location.map((it) => [it.path.join(), it]))));
    }
    return locations.get(sourcePathOf(element).join());
  }
}

function fileOf(element: AnyDesc): DescFile {
  return element.kind === "file" ? element : "file" in element ? element.file : element.parent.file;
}

/** The numbers of descriptor.proto's fields that lead to an element. A file stands at its `package`. */
function sourcePathOf(element: AnyDesc): number[] {
  if (element.kind === "file") return [2];
  const step = (number: number, list: readonly unknown[] = []): number[] => [
    ...("parent" in element && element.parent ? sourcePathOf(element.parent) : []),
    number,
    list.indexOf(element.proto),
  ];
  const { proto: file } = fileOf(element);
  switch (element.kind) {
    case "message":
      return element.parent ? step(3, element.parent.proto.nestedType) : step(4, file.messageType);
    case "enum":
      return element.parent ? step(4, element.parent.proto.enumType) : step(5, file.enumType);
    case "extension":
      return element.parent ? step(6, element.parent.proto.extension) : step(7, file.extension);
    case "service":
      return step(6, file.service);
    case "field":
      return step(2, element.parent.proto.field);
    case "oneof":
      return step(8, element.parent.proto.oneofDecl);
    case "enum_value":
      return step(2, element.parent.proto.value);
    case "rpc":
      return step(2, element.parent.proto.method);
  }
}
