import type { Example } from "../../../model/change.ts";
import { Codec, plainDefault } from "../codec.ts";
import { type AvroType, branchName, type Field } from "../model.ts";

/** Makes the whole datum that holds a value at the place being resolved. All in Avro's JSON encoding. */
export type Route = (value: unknown) => unknown;

/** A schema that only an endless or a huge datum satisfies. */
class NoSample extends Error {}

const mostValues = 2000;
const scalars = {
  null: null,
  boolean: true,
  int: 1,
  long: 1,
  float: 1.5,
  double: 1.5,
  bytes: "a",
  string: "a",
};

/** The least value of a type. */
export function sampleOf(root: AvroType): unknown {
  const open = new Set<AvroType>();
  let count = 0;

  function sample(type: AvroType): unknown {
    count += type.kind === "fixed" ? type.size : 1;
    if (count > mostValues || open.has(type)) throw new NoSample();
    if (type.kind === "enum") return type.symbols[0];
    if (type.kind === "fixed") return "a".repeat(type.size);
    if ("items" in type) return type.kind === "array" ? [] : {};
    if (type.kind === "union") return sampleBranch(type.branches);
    if (type.kind !== "record") return scalars[type.kind];
    open.add(type);
    try {
      return Object.fromEntries(type.fields.map((field) => [field.name, sample(field.type)]));
    } finally {
      open.delete(type);
    }
  }

  function sampleBranch(branches: readonly AvroType[]): unknown {
    if (branches.some(({ kind }) => kind === "null")) return null;
    for (const branch of branches) {
      try {
        return { [branchName(branch)]: sample(branch) };
      } catch (error) {
        if (!(error instanceof NoSample)) throw error;
      }
    }
    throw new NoSample();
  }

  return sample(root);
}

/** A value of a container that holds this one: as an item, in a field or in a branch. */
export function holding(container: AvroType, value: unknown, member?: Field | AvroType): unknown {
  if (container.kind === "record") {
    return Object.fromEntries(
      container.fields.map((field) => [field.name, field === member ? value : sampleOf(field.type)]),
    );
  }
  if (member && "kind" in member) return member.kind === "null" ? null : { [branchName(member)]: value };
  return container.kind === "array" ? [value] : { key: value };
}

type Prover = (value: unknown) => boolean;

/** Gives an example only where avsc writes it with one schema and fails to read it with the other. */
export function createProver(
  reader: AvroType,
  writer: AvroType,
  use: Required<Pick<Example, "direction" | "rejectedBy">>,
): (witness: () => unknown) => Example | undefined {
  let proves: Prover | undefined;
  return (witness) => {
    proves ??= attempt(() => proverOf(reader, writer)) ?? (() => false);
    const value = attempt(witness);
    return value !== undefined && proves(value) ? { ...use, value } : undefined;
  };
}

function proverOf(reader: AvroType, writer: AvroType): Prover {
  const [writing, reading] = [new Codec().build(writer), readerCodec().build(reader)];
  // avsc refuses most pairs here, before it sees a byte.
  const resolver = attempt(() => reading.createResolver(writing, { ignoreNamespaces: true }));
  return (value) => {
    const bytes = attempt(() => writing.toBuffer(writing.fromString(JSON.stringify(value))));
    return bytes !== undefined && !(resolver && attempt(() => [reading.fromBuffer(bytes, resolver)]));
  };
}

/** Knows the defaults, so that a read fails for the break and for nothing else. */
function readerCodec(): Codec {
  const judge = new Codec();
  return new Codec(({ type, default: value }) =>
    value !== undefined && judge.acceptsDefault(type, value) ? plainDefault(type, value) : undefined,
  );
}

function attempt<Result>(job: () => Result): Result | undefined {
  try {
    return job();
  } catch {
    return undefined;
  }
}
