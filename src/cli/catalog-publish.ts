import { defaultCatalogFile } from "../catalog/catalog.ts";
import { publishCatalog } from "../catalog/publish.ts";
import { createNetwork } from "../host/node-network.ts";
import { StewardError } from "../model/errors.ts";
import { plural } from "../model/words.ts";
import { treePath } from "../workspace/paths.ts";
import { printAnswer } from "./answer.ts";
import { type CatalogOptions, openContext, readText } from "./lookup/context.ts";
import { createProgress } from "./progress.ts";

export async function publish(options: CatalogOptions & { image?: string; dryRun?: boolean }): Promise<void> {
  const { query } = await openContext(options);
  const file = options.catalog ?? treePath(query.apxFolder, defaultCatalogFile);
  const text = await readText(file);
  if (text === undefined)
    throw new StewardError("No such file. `api-steward catalog generate` writes it.", { file });

  const progress = createProgress(options);
  const network = createNetwork(process.env, { progress: progress.show });
  const { image, dryRun } = options;
  const result = await publishCatalog({ file, text, image, dryRun }, network).finally(progress.clear);
  const verb = { published: "Published", unchanged: "Already published:", planned: "Would publish" }[
    result.outcome
  ];
  const line = `${verb} ${plural(result.apis, "API")} as ${result.image} (${result.digest}).`;
  printAnswer(options, { json: result, lines: options.quiet ? [] : [line] });
}
