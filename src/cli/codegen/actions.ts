import type { Wanted } from "../../codegen/apis/api.ts";
import { releaseAt } from "../../codegen/apis/own.ts";
import { staleOverlays, wantedNamed } from "../../codegen/choice.ts";
import { generate } from "../../codegen/generate.ts";
import { syncWorkspace } from "../../codegen/languages/go/workspace.ts";
import { languageNamed } from "../../codegen/languages/registry.ts";
import { link as linkOverlays, unlink as unlinkOverlays } from "../../codegen/link.ts";
import { readOverlays, removeOverlay } from "../../codegen/overlays.ts";
import { PluginError } from "../../codegen/proto/plugins.ts";
import { fetchTools } from "../../codegen/tools/fetch.ts";
import { StewardError } from "../../model/errors.ts";
import { treePath } from "../../workspace/paths.ts";
import { printAnswer } from "../answer.ts";
import { withConsumer } from "../consumer/open.ts";
import { type Opened, type ProjectOptions, withProject } from "./open.ts";
import { fetchedLines, generationLines, nextStep, workspaceLines } from "./text.ts";

interface Options extends ProjectOptions {
  clean?: boolean;
  dryRun?: boolean;
  verify?: boolean;
}

interface Outcome {
  json: object;
  lines: string[];
  /** What --quiet still prints. */
  essential?: string[];
  exitCode?: number;
}

async function answer(options: Options, work: (opened: Opened) => Promise<Outcome>): Promise<void> {
  const {
    json,
    lines,
    essential = [],
    exitCode = 0,
    warnings,
  } = await withConsumer(options, (consumer) =>
    withProject(consumer, options, async (opened) => {
      const outcome = await work(opened).catch((error: unknown): Outcome => {
        if (!(error instanceof PluginError)) throw error;
        const { message, position } = error;
        return {
          json: { error: { message, ...position } },
          lines: [message],
          essential: [message],
          exitCode: 1,
        };
      });
      return { ...outcome, warnings: [...opened.project.warnings] };
    }),
  );
  process.exitCode = exitCode;
  printAnswer(options, {
    json: { ok: exitCode === 0, ...json },
    lines: options.quiet ? essential : lines,
    warnings: options.quiet && !options.json ? [] : warnings,
  });
}

export function gen(name: string, apis: readonly string[], options: Options): Promise<void> {
  const language = languageNamed(name);
  return answer(options, async ({ project, known, unnamed }) => {
    const named: Wanted[] = [];
    for (const api of new Set(apis)) named.push((await releaseAt(project, api)) ?? wantedNamed(known, api));
    const result = await generate(project, language, {
      known,
      chosen: apis.length > 0 ? named : undefined,
      clean: options.clean,
    });
    const reason =
      "It has no id to name its package by. Give it one under `apis` in .github/api-steward.yml.";
    for (const id of apis.length > 0 ? [] : unnamed) result.apis.push({ id, status: "skipped", reason });
    if (result.apis.length + result.removed.length === 0 && !options.clean)
      throw new StewardError(
        [
          "No API schema and no pin was found here. `api-steward add <id>` pins an API.",
          ...project.warnings,
        ].join("\n"),
      );
    const isIdle = result.apis.length > 0 && result.apis.every(({ status }) => status === "skipped");
    return {
      json: result,
      lines: [...generationLines(result), ...nextStep(result)],
      essential: generationLines(result, !isIdle),
      exitCode: isIdle || result.apis.some(({ status }) => status === "error") ? 2 : 0,
    };
  });
}

export function sync(options: Options): Promise<void> {
  const { clean, dryRun = false } = options;
  return answer(options, async ({ project, known }) => {
    const go = languageNamed("go");
    const all = await readOverlays(project, go);
    const without = clean ? staleOverlays(all, known) : [];
    const live = all.filter((overlay) => !without.includes(overlay));
    if (all.length === 0)
      project.warnings.add("There is no generated Go code. Run `api-steward gen go` first.");
    const change = await syncWorkspace(project, live, { dryRun, without });
    for (const overlay of dryRun ? [] : without) await removeOverlay(project, go, overlay);
    const deleted = without.map(({ folder }) => treePath(project.folder, folder));
    const lines = deleted.map((folder) => `${dryRun ? "Would delete" : "Deleted"} ${folder}`);
    return { json: { dryRun, ...change, deleted }, lines: [...lines, ...workspaceLines(change, dryRun)] };
  });
}

export function link(name: string, api: string | undefined, options: Options): Promise<void> {
  const language = languageNamed(name);
  return answer(options, async ({ project }) => {
    const linked = await linkOverlays(project, language, api);
    return {
      json: { language: language.name, linked },
      lines: linked.map((each) => `Linked ${each.package} in ${each.place}`),
    };
  });
}

export function unlink(api: string, options: Options): Promise<void> {
  return answer(options, async ({ project }) => {
    const removed = await unlinkOverlays(project, api);
    const commands = [...new Set(removed.map(({ install }) => install))];
    return {
      json: { id: api, removed },
      lines: [
        ...removed.map(({ folder }) => `Removed ${folder}`),
        "To get the released package:",
        ...commands.map((line) => `  ${line}`),
      ],
      essential: commands,
    };
  });
}

export function fetch(names: readonly string[], options: Options): Promise<void> {
  if (options.output === "") throw new StewardError("--output is empty. Give a folder, or leave it out.");
  const languages = names.length > 0 ? names.map(languageNamed) : undefined;
  return answer(options, async ({ project, known }) => {
    const tools = await fetchTools(project, { known, languages, verify: options.verify });
    return { json: { tools }, lines: fetchedLines(tools) };
  });
}
