import path from "node:path";
import { buildSite, type SiteRequest } from "../catalog/site/build.ts";
import { createHost } from "../host/node-host.ts";
import { numeral, plural } from "../model/words.ts";
import { printable } from "../report/plain.ts";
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
  if (options.json)
    return void process.stdout.write(`${JSON.stringify({ ok: true, ...outcome }, null, 2)}\n`);
  if (options.quiet) return;

  const { apis, releases, files, written, removed, skipped } = outcome;
  const shown = options.verbose ? skipped : skipped.slice(0, mostSkippedShown);
  const warnings = [
    ...outcome.warnings,
    ...shown.map(({ id, version, reason }) => `The changes of ${id} ${version} are not listed. ${reason}`),
    ...(shown.length < skipped.length
      ? [`Nor are those of ${skipped.length - shown.length} more (see --verbose).`]
      : []),
  ];
  for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
  const work = `${numeral(written)} of ${plural(files, "file")} written${removed ? `, ${numeral(removed)} removed` : ""}`;
  const page = printable(path.join(options.output, "index.html"));
  process.stdout.write(
    `The site is at ${page}: ${plural(apis, "API")}, ${plural(releases, "release")}; ${work}.\n`,
  );
}
