import { readDirectives } from "../../../consumer/ecosystems/go/go-mod.ts";
import { readImports } from "../../../consumer/ecosystems/go/imports.ts";
import { compareVersions, versionIn } from "../../../consumer/versions.ts";
import { isWithin } from "../../../workspace/paths.ts";
import type { Files } from "../../files.ts";
import type { Job } from "../language.ts";

const genproto = "v0.0.0-20260526163538-3dc84a4a5aaa";

/** What generated code imports, and the Go that each needs. A program may require any later version. */
const runtimes: [module: string, version: string, go: string][] = [
  ["google.golang.org/protobuf", "v1.36.12", "1.23"],
  ["google.golang.org/grpc", "v1.83.2", "1.25.0"],
  ["google.golang.org/genproto/googleapis/api", genproto, "1.25.0"],
  ["google.golang.org/genproto/googleapis/rpc", genproto, "1.25.0"],
  ["google.golang.org/genproto", genproto, "1.25.0"],
  ["connectrpc.com/connect", "v1.19.1", "1.24.0"],
  ["github.com/oapi-codegen/runtime", "v1.6.0", "1.24.0"],
  ["go.yaml.in/yaml/v3", "v3.0.4", "1.16"],
];

/** To Go, `1.25` comes before `1.25.0`. */
export function latestGo(versions: readonly string[]): string {
  const sorted = versions.toSorted(
    (a, b) => compareVersions(versionIn(a), versionIn(b)) || a.length - b.length,
  );
  return sorted.at(-1) ?? "1.21";
}

/** Adds a `go.mod` that requires what the code imports. */
export function withGoMod({ api, needs, project }: Job, files: Files): Files {
  const { module } = api.coordinates.go;
  const code = [...files].flatMap(([file, content]) => (file.endsWith(".go") ? [String(content)] : []));
  const paths = new Set(code.flatMap((text) => readImports(text).imports.map(({ path }) => path)));
  const beside = needs.map(({ coordinates }) => coordinates.go.module);
  const used = new Set<(typeof runtimes)[number]>();
  for (const path of [...paths].filter((each) => /^[^/]+\./.test(each))) {
    const runtime = runtimes.find(([name]) => isWithin(path, name));
    if (runtime) used.add(runtime);
    else if (![module, ...beside].some((name) => isWithin(path, name)))
      project.warnings.add(
        `The Go code of ${api.id} imports ${path}. Add that to your module: go get ${path}`,
      );
  }
  // In a workspace the other overlays are at hand, and Go would ask the network about a version of them.
  const released =
    api.origin === "release" ? needs.filter((need) => need.coordinates.go.module !== module) : [];
  const required = [
    ...[...used].map(([name, version]) => `${name} ${version}`),
    ...released.map(({ coordinates, version }) => `${coordinates.go.module} ${version}`),
  ].sort();
  const block =
    required.length > 0 ? `\nrequire (\n${required.map((line) => `\t${line}\n`).join("")})\n` : "";
  const language = latestGo(["1.21", ...[...used].map(([, , go]) => go)]);
  return files.set("go.mod", `module ${module}\n\ngo ${language}\n${block}`);
}

/** The generated `go.mod`, with what a committed one requires besides, for the Go files that are kept beside it. */
export function mergedGoMod(generated: string, committed = ""): string {
  const wordsOf = (text: string, verb: string): string[][] =>
    readDirectives(text).flatMap((each) =>
      each.verb === verb ? [each.words.map(({ value }) => value)] : [],
    );
  const ours = new Set(wordsOf(generated, "require").map(([module]) => module));
  const theirs = wordsOf(committed, "require").filter(([module]) => !ours.has(module));
  const lines = [
    ...theirs.map((words) => `require ${words.join(" ")}\n`),
    ...wordsOf(committed, "retract").map((words) => `retract ${words.join(" ")}\n`),
  ];
  const language = latestGo([generated, committed].flatMap((text) => wordsOf(text, "go").flat()));
  return generated.replace(/^go .*/m, `go ${language}`) + (lines.length > 0 ? `\n${lines.join("")}` : "");
}
