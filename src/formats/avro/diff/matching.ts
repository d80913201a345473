import { type AvroType, branchName, isNamed, type NamedType, shortName } from "../model.ts";

const promotions: Partial<Record<AvroType["kind"], AvroType["kind"][]>> = {
  int: ["long", "float", "double"],
  long: ["float", "double"],
  float: ["double"],
  string: ["bytes"],
  bytes: ["string"],
};

export function promotes(from: AvroType, to: AvroType): boolean {
  return promotions[from.kind]?.includes(to.kind) ?? false;
}

/** Namespaces play no part in resolution, except in aliases. */
export function answersTo(reader: NamedType, writer: NamedType): boolean {
  return shortName(reader.name) === shortName(writer.name) || reader.aliases.includes(writer.name);
}

export function isSameBranch(first: AvroType, second: AvroType): boolean {
  return first.kind === second.kind && branchName(first) === branchName(second);
}

/** The branch of a reader's union that takes what was written. As in the libraries, its own kind comes first. */
export function readingBranch(readers: readonly AvroType[], writer: AvroType): AvroType | undefined {
  const isRenamed = (reader: AvroType): boolean =>
    reader.kind === writer.kind && isNamed(reader) && isNamed(writer) && answersTo(reader, writer);
  return (
    readers.find((reader) => isSameBranch(reader, writer)) ??
    readers.find(isRenamed) ??
    readers.find((reader) => promotes(writer, reader))
  );
}

/** For a branch that nothing reads: the branch that stands in its place, so that one edit is one change. */
export function counterpart(
  readers: readonly AvroType[],
  writers: readonly AvroType[],
  writer: AvroType,
): AvroType | undefined {
  const unmatched = readers.filter((reader) => !writers.some((other) => isSameBranch(reader, other)));
  const reversed = unmatched.find((reader) => readingBranch(writers, reader) === writer);
  const holdsOneValue = (branches: readonly AvroType[]): boolean =>
    branches.filter(({ kind }) => kind !== "null").length === 1;
  if (reversed || writer.kind === "null" || !holdsOneValue(readers) || !holdsOneValue(writers))
    return reversed;
  return unmatched.find(({ kind }) => kind !== "null");
}
