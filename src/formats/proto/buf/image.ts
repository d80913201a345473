import { fromBinary, toBinary } from "@bufbuild/protobuf";
import { BinaryReader, BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { type FileDescriptorProto, FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";

const fieldNumbers = { file: 1, name: 1, sourceInfo: 9, bufExtension: 8042, isImport: 1 };

/** The length-delimited fields of an encoded message. */
export function* delimitedFields(bytes: Uint8Array): Generator<[number, Uint8Array]> {
  for (const reader = new BinaryReader(bytes); reader.pos < reader.len;) {
    const [number, type] = reader.tag();
    if (type === WireType.LengthDelimited) yield [number, reader.bytes()];
    else reader.skip(type, number);
  }
}

/** A compiled file. Most of an image is never looked at, so it is decoded on demand. */
export class ImageFile {
  readonly name: string;
  /** Undefined for a file from buf, from a registry or from this package. */
  readonly path?: string;
  readonly bytes: Uint8Array;
  #descriptor?: FileDescriptorProto;

  constructor(bytes: Uint8Array, pathOf: (name: string) => string | undefined) {
    this.bytes = bytes;
    this.name = new TextDecoder().decode(this.#field(fieldNumbers.name));
    this.path = pathOf(this.name);
  }

  /** Without source positions, which are nine tenths of a file. */
  get descriptor(): FileDescriptorProto {
    return (this.#descriptor ??= fromBinary(FileDescriptorProtoSchema, this.withoutSourceInfo()));
  }

  /** Whether it holds no statement. */
  get isEmpty(): boolean {
    const { name, sourceInfo, bufExtension } = fieldNumbers;
    const always: number[] = [name, sourceInfo, bufExtension];
    for (const [number] of delimitedFields(this.bytes)) if (!always.includes(number)) return false;
    return true;
  }

  withoutSourceInfo(): Uint8Array {
    const writer = new BinaryWriter();
    for (const reader = new BinaryReader(this.bytes); reader.pos < reader.len;) {
      const [number, type] = reader.tag();
      const value = reader.skip(type, number);
      if (number !== fieldNumbers.sourceInfo) writer.tag(number, type).raw(value);
    }
    return writer.finish();
  }

  get sourceInfo(): Uint8Array {
    return this.#field(fieldNumbers.sourceInfo) ?? new Uint8Array();
  }

  #field(wanted: number): Uint8Array | undefined {
    for (const [number, value] of delimitedFields(this.bytes)) if (number === wanted) return value;
    return undefined;
  }
}

/** What `buf build` wrote: files by import name, each after those that it imports. */
export type Image = ReadonlyMap<string, ImageFile>;

function imageOf(files: readonly ImageFile[]): Image {
  return new Map(files.map((file) => [file.name, file]));
}

export function readImage(bytes: Uint8Array, pathOf: (name: string) => string | undefined): Image {
  const files = [...delimitedFields(bytes)].filter(([number]) => number === fieldNumbers.file);
  return imageOf(files.map(([, file]) => new ImageFile(file, pathOf)));
}

/** With `targets`, the other files are marked as imports, which buf does not lint. */
export function writeImage(image: Image, targets?: ReadonlySet<string>): Uint8Array {
  // A message that is encoded twice is merged, so the mark can be appended.
  const mark = new BinaryWriter().tag(fieldNumbers.bufExtension, WireType.LengthDelimited).fork();
  const importMark = mark.tag(fieldNumbers.isImport, WireType.Varint).bool(true).join().finish();
  const writer = new BinaryWriter();
  for (const file of image.values()) {
    const isImport = targets && !targets.has(file.name);
    // Nothing is ever reported in these, and their comments would double buf's work.
    const isFixed = file.path === undefined && file.name.startsWith("google/");
    const bytes = isFixed ? file.withoutSourceInfo() : file.bytes;
    writer.tag(fieldNumbers.file, WireType.LengthDelimited);
    writer.bytes(isImport ? Buffer.concat([bytes, importMark]) : bytes);
  }
  return writer.finish();
}

export function renameFiles(image: Image, names: ReadonlyMap<string, string>): Image {
  if (names.size === 0) return image;
  const renamed = (name: string): string => names.get(name) ?? name;
  return imageOf(
    [...image.values()].map((file) => {
      if (![file.name, ...file.descriptor.dependency].some((name) => names.has(name))) return file;
      const whole = fromBinary(FileDescriptorProtoSchema, file.bytes);
      whole.name = renamed(whole.name);
      whole.dependency = whole.dependency.map(renamed);
      whole.optionDependency = whole.optionDependency.map(renamed);
      return new ImageFile(toBinary(FileDescriptorProtoSchema, whole), () => file.path);
    }),
  );
}
