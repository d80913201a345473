import fs from "node:fs/promises";
import path from "node:path";
import { StewardError } from "../../model/errors.ts";
import { type Files, readFiles } from "../files.ts";
import type { Job } from "../languages/language.ts";
import { runProgram } from "../tools/programs.ts";
import { asyncapiTool } from "./tools.ts";

/**
 * The types of an AsyncAPI document's messages. Modelina is a library, so `generator` is JavaScript that makes
 * one of its generators from `modelina`.
 */
export async function modelsOf(
  job: Job,
  document: string,
  generator: string,
  options: object,
  prefix: string,
): Promise<Files> {
  const [node = "", library = ""] = (await job.tool(asyncapiTool)).command;
  const script = `
    const modelina = require(${JSON.stringify(library)});
    const document = JSON.parse(require("node:fs").readFileSync(${JSON.stringify(document)}, "utf8"));
    (${generator}).generateToFiles(document, "out", ${JSON.stringify(options)}).catch((error) => {
      console.error(error.message);
      process.exitCode = 1;
    });`;
  await fs.writeFile(path.join(job.scratch, "generate.cjs"), script);
  const start = {
    cwd: job.scratch,
    env: job.project.host.env,
    failure: "Modelina could not generate its code",
  };
  await runProgram([node, "generate.cjs"], start);
  const files = await readFiles(path.join(job.scratch, "out"), prefix);
  if (files.size === 0) throw new StewardError("None of its messages has a payload to make a type of.");
  return files;
}
