import path from "node:path";
import { changeLine, planCatalogFile } from "../catalog/file.ts";
import { generateCatalog } from "../catalog/generate.ts";
import { someOf } from "../catalog/generate/near-misses.ts";
import { createHost } from "../host/node-host.ts";
import { firstLines, plural } from "../model/words.ts";
import { writeFileAtomically } from "../workspace/write.ts";
import { printAnswer } from "./answer.ts";
import type { GlobalOptions } from "./program.ts";
import { createProgress } from "./progress.ts";

interface GenerateOptions extends GlobalOptions {
  output?: string;
  org?: string;
  repo?: string;
  dir?: string;
  check?: boolean;
  prune?: boolean;
}

const mostChangesShown = 20;

export async function generate(options: GenerateOptions): Promise<void> {
  const absolute = (name: string | undefined): string | undefined => name && path.resolve(name);
  const progress = createProgress(options);
  const generated = await generateCatalog(
    {
      cwd: path.resolve(options.dir ?? "."),
      output: absolute(options.output),
      configFile: absolute(options.config),
      settingsFile: absolute(options.settings),
      org: options.org,
      repo: options.repo,
      prune: options.prune,
    },
    createHost({ env: process.env, progress: progress.show }),
  ).finally(progress.clear);
  const { file, text, changed, changes, warnings } = await planCatalogFile(generated);
  const ok = !(changed && options.check);
  if (changed && ok) await writeFileAtomically(path.resolve(generated.run.root, file), text);
  process.exitCode = ok ? 0 : 1;

  const apis = generated.catalog.modules.length;
  const unreleased = generated.unreleased.map(({ entry }) => entry.id);
  const count = plural(apis, "API");
  const outcome = changed ? `Wrote ${file}: ${count}.` : `${file} is up to date: ${count}.`;
  const lines = [
    ...firstLines(changes.map(changeLine), options.verbose ? Infinity : mostChangesShown, " (see --verbose)"),
    ...(unreleased.length > 0 ? [`Not released yet, and so not listed: ${someOf(unreleased)}.`] : []),
    ok ? outcome : `${file} is out of date. Run \`api-steward catalog generate\`, and commit it.`,
  ];
  printAnswer(options, {
    json: { ok, file, changed, apis, changes, unreleased },
    lines: options.quiet && ok ? [] : lines,
    warnings: options.quiet && !options.json ? [] : warnings,
  });
}
