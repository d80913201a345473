import { fromBinary } from "@bufbuild/protobuf";
import { type FileDescriptorProto, FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import type { FormatContext } from "../../formats/format.ts";
import { Buf } from "../../formats/proto/buf/buf.ts";
import { build } from "../../formats/proto/buf/build.ts";
import { relativeTo } from "../../formats/proto/sources/buf-yaml.ts";
import { sourcesOf } from "../../formats/proto/sources/sources.ts";
import { StewardError } from "../../model/errors.ts";
import { isWithin } from "../../workspace/paths.ts";
import type { Contract } from "../apis/api.ts";

export interface ProtoFile {
  /** A language may edit it, to say where its code belongs. */
  descriptor: FileDescriptorProto;
  /** `runtime`: protobuf's own. `google`: Google's common files. `foreign`: vendored, or from buf's registry. */
  kind: "api" | "runtime" | "google" | "foreign" | "shared";
  /** The API that it belongs to, and its path there. */
  owner?: Contract;
  name: string;
  /** Whether it is the API's own, or is reached from those through no other API. */
  isNear: boolean;
}

export interface ProtoSchemas {
  /** Each after those that it imports. */
  files: ProtoFile[];
  own: ProtoFile[];
  hasServices: boolean;
}

const googleCommon = /^google\/(api|type|rpc|longrunning|iam\/v1)\//;
const vendored = /(^|\/)(vendor|third_party|node_modules)\//i;

/** Compiles an API as the checks do, so that what passes them also generates. */
export async function compileProto(api: Contract, context: FormatContext): Promise<ProtoSchemas> {
  const paths = api.sources.flatMap((source) => source.files);
  const unit = await (await sourcesOf(api.sources[0]?.tree ?? context.head)).unitOf(paths);
  if (unit.home.fault) throw unit.home.fault;
  const buf = new Buf(context);
  const { image, faults } = await build(buf, unit).finally(() => buf.close());
  if (!image) throw faults[0] ?? new StewardError("It does not compile.");

  const files: ProtoFile[] = [];
  const near = new Set(unit.own.map(({ name }) => name));
  // With no buf.yaml, files are compiled under their paths, which differ from one repository to the next.
  const imports = unit.home.module ? [] : [...unit.files.values()].flatMap((file) => file.imports);
  const written = new Map(
    imports.filter(({ name }) => /^[^.].*\//.test(name)).map(({ target, name }) => [target, name]),
  );
  const names = new Map<string, string>();
  for (const { name: compiled, path, bytes } of [...image.values()].reverse()) {
    const name = written.get(compiled) ?? compiled;
    const isOwn = path !== undefined && paths.includes(path);
    const builtIn = name.startsWith("google/protobuf/") ? "runtime" : googleCommon.test(name) && "google";
    const owner = isOwn ? api : path === undefined || builtIn ? undefined : await api.ownerOf(path);
    const kind = owner
      ? "api"
      : builtIn || (path === undefined || vendored.test(path) ? "foreign" : "shared");
    const descriptor = fromBinary(FileDescriptorProtoSchema, bytes);
    // Here buf marks imports. Which files are generated is decided anew.
    delete descriptor.$unknown;
    const isNear = near.has(compiled);
    if (isNear && (isOwn || !owner)) for (const imported of descriptor.dependency) near.add(imported);
    const file: ProtoFile = {
      descriptor,
      kind,
      owner,
      isNear,
      name: owner && path ? nameIn(owner, path) : name,
    };
    names.set(compiled, owner && !unit.home.module ? `${owner.id.replace("proto/", "")}/${file.name}` : name);
    files.unshift(file);
  }
  renameFiles(files, names);
  const own = files.filter(({ owner }) => owner === api);
  return { files, own, hasServices: own.some(({ descriptor }) => descriptor.service.length > 0) };
}

function nameIn({ path }: Contract, file: string): string {
  return file !== path && isWithin(file, path)
    ? relativeTo(path, file)
    : file.slice(file.lastIndexOf("/") + 1);
}

export function renameFiles(files: readonly ProtoFile[], names: ReadonlyMap<string, string>): void {
  const renamed = (name: string): string => names.get(name) ?? name;
  for (const { descriptor } of files) {
    descriptor.name = renamed(descriptor.name);
    descriptor.dependency = descriptor.dependency.map(renamed);
    descriptor.optionDependency = descriptor.optionDependency.map(renamed);
  }
}

/** The imports that belong to no API, and that no runtime library has. */
export function looseImports({ files }: ProtoSchemas): ProtoFile[] {
  return files.filter(({ kind, isNear }) => isNear && (kind === "foreign" || kind === "shared"));
}

export function importsGoogle({ files }: ProtoSchemas): boolean {
  return files.some(({ kind, isNear }) => isNear && kind === "google");
}
