import { compile } from "../../../formats/typespec/compile.ts";
import { contractsIn } from "../../../formats/typespec/contracts.ts";
import { Origins } from "../../../formats/typespec/origins.ts";
import { emitters } from "../../../formats/typespec/project.ts";
import type { Place, Schema } from "../../../idl/model.ts";
import { StewardError } from "../../../model/errors.ts";
import { isObject } from "../../../model/json.ts";
import type { SourceRequest } from "../../source.ts";
import { readOpenApi } from "../openapi/read.ts";
import { readProtoFiles } from "../proto/read.ts";
import { passOn, projectAt } from "./emit.ts";

/** For the targets that TypeSpec has no emitter for: its OpenAPI, or else its protobuf, is read into the model. */
export async function read(request: SourceRequest): Promise<Schema> {
  const project = await projectAt(request);
  const { entry } = project;
  const protocol = (["openapi", "proto"] as const).find((it) => project.possible.includes(it));
  const { host, workTree } = request;
  const compilation = protocol && (await compile(project, { host, emit: [emitters[protocol]], workTree }));
  const contracts = protocol && compilation && (await contractsIn(project, protocol, compilation.files));
  const newest = contracts?.sources
    .toSorted((a, b) => a.path.localeCompare(b.path, "en", { numeric: true }))
    .at(-1);
  if (!protocol || !compilation || !contracts || !newest) {
    const cause = `${request.targets.join(", ")} can be made only from a project that emits OpenAPI or protobuf`;
    throw new StewardError(
      `${cause}. Import @typespec/http or @typespec/protobuf, or choose other targets.`,
      { file: entry },
    );
  }
  passOn(compilation, entry, request);
  if (protocol === "openapi" && contracts.sources.length > 1)
    request.warn(
      { file: entry, line: 1 },
      `Of its OpenAPI documents only the last, \`${newest.path}\`, is converted.`,
    );

  const warnings: [Place, string][] = [];
  const inner = { ...request, tree: newest.tree, path: newest.path };
  inner.warn = (at, message) => void warnings.push([{ ...at }, message]);
  const schema = await (protocol === "proto"
    ? readProtoFiles(inner, [...contracts.texts.keys()])
    : readOpenApi(inner));
  const origins = new Origins(compilation.declarations);
  for (const at of new Set([...placesIn(schema), ...warnings.map(([place]) => place)])) {
    const text = contracts.texts.get(at.file);
    if (text === undefined) continue;
    const { file = entry, line = 1, column } = (await origins.of(protocol, at.file, text, at.line)) ?? {};
    Object.assign(at, { file, line, column });
  }
  for (const [at, message] of warnings) request.warn(at, message);
  return { ...schema, source: entry };
}

function placesIn(value: unknown): Place[] {
  if (Array.isArray(value)) return value.flatMap(placesIn);
  if (!isObject(value)) return [];
  const lists = Object.values(value).filter((member) => Array.isArray(member));
  return [...(isObject(value.at) ? [value.at as unknown as Place] : []), ...placesIn(lists)];
}
