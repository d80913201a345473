import { formatOptions } from "../check/judge.ts";
import type { FormatContext } from "../formats/format.ts";
import { StewardError } from "../model/errors.ts";
import { leavesRoot, treePath } from "../workspace/paths.ts";
import type { Contract } from "./apis/api.ts";
import { type Files, withScratch } from "./files.ts";
import type { Job, Language } from "./languages/language.ts";
import { toolFor } from "./languages/target.ts";
import type { Project } from "./project.ts";
import { compileProto } from "./proto/compile.ts";
import { runProgram } from "./tools/programs.ts";

/** One API's package, in memory. `chosen` gives the version of an imported API that will stand beside it. */
export async function generatePackage(
  project: Project,
  language: Language,
  api: Contract,
  chosen: (imported: Contract) => Promise<Contract> = async (imported) => imported,
): Promise<{ files: Files; needs: Contract[] }> {
  const { run, host } = project;
  host.progress(`Generating ${api.id} for ${language.name}`);
  const context: FormatContext = {
    ...{ host, apis: api.sources, head: run.head.tree },
    options: await formatOptions(run, run.head.config, []),
    notice: (message) => project.warnings.add(message),
  };
  const needs: Contract[] = [];
  const files = await withScratch(async (scratch) => {
    const job: Job = {
      ...{ api, project, scratch, needs, versions: new Map() },
      tool: (tool) => toolFor(project, language, tool),
      async run(tool, args) {
        const { command } = await job.tool(tool);
        return runProgram([...command, ...args], {
          cwd: scratch,
          env: host.env,
          failure: `${tool.name} could not generate its code`,
        });
      },
    };
    if (api.format !== "proto") {
      const document = await (await import("./documents/prepare.ts")).prepareDocument(job, context);
      return api.format === "openapi" ? language.openapi(job, document) : language.asyncapi(job, document);
    }
    // One buf does it all, in the version that the lock may pin.
    const findBuf = async (): Promise<string> => (await project.tools.buf()).command[0] ?? "";
    const schemas = await compileProto(api, { ...context, host: { ...host, findBuf } });
    for (const { owner, isNear } of language.copiesImports ? [] : schemas.files) {
      if (owner && isNear && ![api, ...needs].some(({ id }) => id === owner.id))
        needs.push(await chosen(owner));
    }
    return language.proto(job, schemas);
  });
  const stray = [...files.keys()].find((file) => leavesRoot(treePath(file)));
  if (stray)
    throw new StewardError(
      `The generator wrote ${stray}, which is outside its package. Check its package options.`,
    );
  return { files, needs };
}
