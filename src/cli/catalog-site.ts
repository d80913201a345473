import path from "node:path";
import { buildSite, type SiteRequest } from "../catalog/site/build.ts";
import { createHost } from "../host/node-host.ts";
import { firstLines, numeral, plural } from "../model/words.ts";
import { printAnswer } from "./answer.ts";
import type { GlobalOptions } from "./program.ts";
import { createProgress } from "./progress.ts";

type SiteOptions = GlobalOptions &
  Pick<SiteRequest, "output" | "siteUrl" | "catalog" | "org" | "repo" | "history" | "cache"> & {
    dir?: string;
  };

const mostSkippedShown = 10;

export async function site(options: SiteOptions): Promise<void> {
  const absolute = (name: string | undefined): string | undefined => name && path.resolve(name);
  const { siteUrl, org, repo, history } = options;
  const progress = createProgress(options);
  const outcome = await buildSite(
    {
      ...{ siteUrl, org, repo, history },
      cwd: path.resolve(options.dir ?? "."),
      output: path.resolve(options.output),
      catalog: absolute(options.catalog),
      cache: absolute(options.cache),
      configFile: absolute(options.config),
      settingsFile: absolute(options.settings),
    },
    createHost({ env: process.env, progress: progress.show }),
  ).finally(progress.clear);
  if (options.quiet && !options.json) return;

  const { apis, releases, files, written, removed } = outcome;
  const skipped = outcome.skipped.map(
    ({ id, version, reason }) => `The changes of ${id} ${version} are not listed. ${reason}`,
  );
  const shown = firstLines(skipped, options.verbose ? Infinity : mostSkippedShown, " (see --verbose)");
  const work = `${numeral(written)} of ${plural(files, "file")} written${removed ? `, ${numeral(removed)} removed` : ""}`;
  const page = path.join(options.output, "index.html");
  printAnswer(options, {
    json: outcome,
    lines: [`The site is at ${page}: ${plural(apis, "API")}, ${plural(releases, "release")}; ${work}.`],
    warnings: options.json ? outcome.warnings : [...outcome.warnings, ...shown],
  });
}
