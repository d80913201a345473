import { SchemaError } from "../../../model/errors.ts";
import { didYouMean } from "../../../model/suggest.ts";
import { parseDocument } from "../../../workspace/document.ts";
import type { Tree } from "../../../workspace/tree.ts";
import type { ApiSource } from "../../format.ts";
import { type Contract, type NamedType, positionOf, primitives, shortName } from "../model.ts";
import { AvroFile, type Reference } from "./file.ts";
import { withoutComments } from "./outline.ts";
import { suppliesOf, type Supply } from "./suppliers.ts";

export interface LoadedApi extends Contract {
  source: ApiSource;
  /** Its own files and those that it reaches, each with where its outside names come from. */
  files: Map<string, { file: AvroFile; supplies: Supply[] }>;
}

export async function loadApi(source: ApiSource): Promise<LoadedApi> {
  const files: LoadedApi["files"] = new Map();
  const paths = new Set(source.files);
  for (const path of paths) {
    const file = await readFile(source.tree, path);
    const supplies = await suppliesOf(source.tree, path);
    files.set(path, { file, supplies });
    for (const supply of supplies) paths.add(supply.file);
  }

  const faults = [...files.values()].flatMap(({ file, supplies }) => {
    const supplied = new Map(
      supplies.map(({ name, file: path }) => [name, files.get(path)?.file.definitions.get(name)]),
    );
    return [...file.faults, ...file.references.flatMap((reference) => link(reference, file, supplied))];
  });
  const [fault, ...others] = faults;
  if (fault) throw new SchemaError(fault.reason, fault.position, others);

  const own = source.files.flatMap((path) => files.get(path)?.file ?? []);
  const [first] = own;
  if (!first) throw new SchemaError("There is no Avro file here.", { file: source.path });
  const [tops, messages] = [own.flatMap((file) => file.tops), own.flatMap((file) => file.messages)];
  return { source, files, at: first.at, tops, messages };
}

async function readFile(tree: Tree, file: string): Promise<AvroFile> {
  const text = await tree.text(file);
  if (text === undefined) throw new SchemaError("There is no such file.", { file });
  try {
    // Whatever the file is called, Avro is JSON and never YAML.
    return new AvroFile({ ...(await parseDocument(`${file}.json`, withoutComments(text))), file });
  } catch (error) {
    throw error instanceof SchemaError ? new SchemaError(error.reason, { ...error.position, file }) : error;
  }
}

function link(
  reference: Reference,
  file: AvroFile,
  supplied: Map<string, NamedType | undefined>,
): SchemaError[] {
  const { written, meanings, at } = reference;
  const [type] = [file.definitions, supplied].flatMap((known) =>
    meanings.flatMap((name) => known.get(name) ?? []),
  );
  if (type) {
    reference.link(type);
    return [];
  }
  const kinds = ["record", "error", "enum", "fixed", "array", "map"];
  if (kinds.includes(written)) {
    const reason = `"${written}" alone is no type. Write an object here: {"type": "${written}", …}.`;
    return [new SchemaError(reason, positionOf(at))];
  }
  const known = [...file.definitions.keys()];
  const namesake = known.find((name) => shortName(name) === shortName(written));
  const hint = namesake
    ? ` Did you mean "${namesake}"?`
    : didYouMean(written, [...primitives, ...kinds, ...known.map(shortName)]);
  const reason = `The type \`${meanings[0]}\` is defined neither here nor in another .avsc or .avpr file.`;
  return [new SchemaError(reason + (hint || " Define it, or correct the name."), positionOf(at))];
}
