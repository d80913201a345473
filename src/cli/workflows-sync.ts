import fs from "node:fs/promises";
import { createHost } from "../host/node-host.ts";
import { StewardError } from "../model/errors.ts";
import { Site } from "../setup/site.ts";
import type { Flags } from "../setup/workflows/choices.ts";
import { planWorkflows, type WorkflowPlan } from "../setup/workflows/plan.ts";
import { decodeText } from "../workspace/text.ts";
import { writeFileAtomically } from "../workspace/write.ts";
import { printAnswer } from "./answer.ts";
import type { GlobalOptions } from "./program.ts";

type SyncOptions = GlobalOptions & Flags & { dryRun?: boolean; force?: boolean };

/** This file is two folders deep in the package, both in src/cli and, once bundled, in dist/chunks. */
const templatesFolder = new URL("../../workflows-templates/", import.meta.url);

export async function sync(options: SyncOptions): Promise<void> {
  const request = { cwd: process.cwd(), configFile: options.config, settingsFile: options.settings };
  const site = new Site(request, createHost({ env: process.env }));
  const { choices, branch, because, files, warnings } = await planWorkflows(site, {
    ...options,
    readTemplate,
  });
  const { dryRun = false, quiet } = options;
  for (const { file, status, content } of dryRun ? [] : files) {
    if (content !== undefined) await writeFileAtomically(site.absolute(file), content);
    if (status === "removed") await remove(site.absolute(file));
  }

  const kept = files.filter(({ status }) => status === "kept");
  const ok = kept.length === 0;
  process.exitCode = ok ? 0 : 1;
  const { kind, actionRef } = choices;
  const everything = [
    ...files.flatMap(({ diff }) => (diff ? [...diff.trimEnd().split("\n"), ""] : [])),
    `This is ${kind === "app" ? "an" : "a"} ${kind} repository: ${because}. The actions come from ${actionRef}.`,
    ...files.map(summaryOf),
    ...(dryRun ? ["This was a dry run: nothing was written."] : []),
  ];
  const listed = files.map(({ file, status, conflict, diff }) => ({ file, status, conflict, diff }));
  printAnswer(options, {
    json: { ok, dryRun, kind, actionRef, branch, files: listed },
    lines: quiet ? kept.map(summaryOf) : everything,
    warnings: quiet && !options.json ? [] : warnings,
  });
}

function summaryOf({ file, status, conflict }: WorkflowPlan): string {
  const why = conflict === "edited" ? "it was edited since the last sync" : "sync did not write it";
  const remark = !conflict
    ? ""
    : status === "kept"
      ? `: ${why}. --force overwrites it.`
      : ` by force: ${why}.`;
  return `${status.padEnd(9)} ${file}${remark}`;
}

async function readTemplate(name: string): Promise<string> {
  const bytes = await fs.readFile(new URL(name, templatesFolder)).catch(() => undefined);
  if (!bytes)
    throw new StewardError(`workflows-templates/${name} is missing from api-steward. Install it again.`);
  return decodeText(bytes);
}

function remove(file: string): Promise<void> {
  return fs.rm(file).catch(({ code }: NodeJS.ErrnoException) => {
    throw new StewardError(`Cannot be removed (${code}). Delete it, and run again.`, { file });
  });
}
