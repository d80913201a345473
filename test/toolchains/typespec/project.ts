import fs from "node:fs";
import path from "node:path";
import { applyPlan } from "../../../src/convert/apply.ts";
import { compareOutput } from "../../../src/convert/drift.ts";
import { locate } from "../../../src/convert/locate.ts";
import { planConversion } from "../../../src/convert/plan.ts";
import type { Report } from "../../../src/model/report.ts";
import { type Files, Repo } from "../../support/repo.ts";
import { testHost } from "../../support/run.ts";

/** .ci/run installs the compiler and the emitters here. */
const installed = path.resolve(import.meta.dirname, "../../../node_modules/.cache/typespec/node_modules");

/** A repository whose own node_modules has TypeSpec. */
export function project(files: Files, folder = "") {
  fs.accessSync(path.join(installed, "@typespec/compiler"));
  const repo = new Repo({
    ".gitignore": "node_modules\n",
    [path.join(folder, "package.json")]: {},
    ...files,
  });
  fs.symlinkSync(installed, repo.path(path.join(folder, "node_modules")));
  return repo;
}

/** `convert`, in this process, so that one compiler serves all tests. */
export async function convert(repo: Repo, source: string, options: { to?: string[]; output?: string } = {}) {
  const host = testHost();
  const { root, tree, project } = await locate({ cwd: repo.dir, source, output: options.output }, host);
  const plan = await planConversion(tree, host, { ...project, to: options.to });
  const comparisons = await compareOutput(tree, project.output, plan);
  await applyPlan(root, plan, comparisons);
  return { files: comparisons.map(({ file, state }) => `${state} ${file}`), warnings: plan.warnings };
}

export function changesIn(report: Report) {
  return report.apis.flatMap((api) =>
    api.changes.map((it) => `${it.protocol} ${it.impact} ${it.rule} ${it.side} ${it.file}:${it.line}`),
  );
}

export const service = `import "@typespec/http";
import "./models.tsp";
using Http;

@service(#{ title: "Depot" })
namespace Depot;

@route("/crates")
interface Crates {
  @get list(
    @query limit?: int32,
  ): Crate[];
  @post create(@body crate: Crate): Crate;
  @delete remove(@path id: string): void;
}
`;

export const models = `namespace Depot;

model Crate {
  id: string;
  weight?: int32;
}
`;

export const openApiConfig = `emit: ["@typespec/openapi3"]
options:
  "@typespec/openapi3":
    emitter-output-dir: "{project-root}/out"
`;
