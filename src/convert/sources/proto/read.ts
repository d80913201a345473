import { ProtoChecker } from "../../../formats/proto/checker.ts";
import { proto } from "../../../formats/proto/index.ts";
import type { Schema } from "../../../idl/model.ts";
import { StewardError } from "../../../model/errors.ts";
import { folderOf } from "../../../workspace/paths.ts";
import type { SourceRequest } from "../../source.ts";
import { contextOf } from "../reading.ts";
import { Descriptors } from "./descriptors.ts";
import { ProtoImporter } from "./importer.ts";

export async function readProto(request: SourceRequest): Promise<Schema> {
  const { tree, path } = request;
  const isFile = (await tree.kindOf(path)) === "file";
  const candidates = isFile ? [path] : (await tree.files(path)).filter(proto.claims);
  // Discovery leaves out what buf.yaml excludes, and tells the compiler where imports may start.
  const found = await proto.discover({
    tree,
    candidates,
    declared: new Set(),
    folder: isFile ? folderOf(path) : path,
  });
  const files = isFile ? candidates : found.flatMap((source) => source.files);
  if (files.length === 0) throw new StewardError("It holds no .proto file.", { file: path || "." });
  return readProtoFiles(request, files);
}

/** All that the files declare, and what they use of the files that they import. */
export async function readProtoFiles(request: SourceRequest, files: readonly string[]): Promise<Schema> {
  const { tree, path } = request;
  const checker = new ProtoChecker(contextOf(request));
  try {
    const { unit, batch } = await checker.load({ tree, path, files, reaches: [], toolFiles: [] });
    if (unit.own.every(({ name }) => batch.image.get(name)?.isEmpty))
      throw new StewardError("It is empty, so there is nothing to convert. Restore its content.", {
        file: path || ".",
      });
    const descriptors = new Descriptors(batch.image);
    return new ProtoImporter(descriptors, request).schema(unit.own.map(({ name }) => descriptors.file(name)));
  } finally {
    await checker.close();
  }
}
