import fs from "node:fs/promises";
import path from "node:path";
import { loadDocuments } from "../../formats/documents/load.ts";
import type { FormatContext } from "../../formats/format.ts";
import { StewardError } from "../../model/errors.ts";
import { stringifyJson } from "../../model/json.ts";
import type { Job } from "../languages/language.ts";
import { bundle } from "./bundle.ts";
import { narrow } from "./narrow.ts";
import { swaggerTool } from "./tools.ts";

/** Writes an API into the job's folder as one file, in UTF-8, with only the operations that are pinned. */
export async function prepareDocument(job: Job, context: FormatContext): Promise<string> {
  const { sources, operationIds } = job.api;
  const [source, other] = sources;
  if (!source || other) {
    throw new StewardError(
      `A package is made from one document, and it has ${sources.map((each) => each.path).join(" and ")}. Give each an id of its own.`,
    );
  }
  const whole = bundle(await loadDocuments(source, context));
  const document = operationIds ? narrow(whole, operationIds) : whole;
  // YAML reads an unquoted 1.0 as a number, which generators refuse.
  const info = document.info as { version?: unknown } | undefined;
  if (typeof info?.version === "number") info.version = String(info.version);
  const isSwagger = "swagger" in document;
  if (isSwagger) document.swagger = "2.0";
  await fs.writeFile(
    path.join(job.scratch, isSwagger ? "swagger.json" : "api.json"),
    stringifyJson(document),
  );
  if (isSwagger)
    await job.run(swaggerTool, ["--patch", "--warnOnly", "--outfile", "api.json", "swagger.json"]);
  return "api.json";
}
