import { generate, type Generation } from "../../codegen/generate.ts";
import { syncWorkspace } from "../../codegen/languages/go/workspace.ts";
import { languageOfEcosystem } from "../../codegen/languages/registry.ts";
import { readOverlays } from "../../codegen/overlays.ts";
import type { Consumer } from "../../consumer/consumer.ts";
import type { Built } from "../../consumer/plan/build.ts";
import { StewardError } from "../../model/errors.ts";
import { folderOf } from "../../workspace/paths.ts";
import { type ProjectOptions, withProject } from "./open.ts";
import { generationLines, nextStep, workspaceLines } from "./text.ts";

/** Generates, beside each `api.yaml`, the APIs that `build` has no artifact for. Throws where one fails. */
export async function generateLacking(
  consumer: Consumer,
  options: ProjectOptions,
  lacking: readonly Built[],
): Promise<{ generated: Generation[]; lines: string[]; warnings: string[] }> {
  const [generated, lines, warnings] = [new Array<Generation>(), new Array<string>(), new Array<string>()];
  const keyOf = ({ manifest, ecosystem }: Built): string =>
    `${languageOfEcosystem(ecosystem).name} ${manifest}`;
  for (const [key, { manifest, ecosystem }] of new Map(lacking.map((each) => [keyOf(each), each]))) {
    const language = languageOfEcosystem(ecosystem);
    const ids = lacking.filter((each) => keyOf(each) === key).map(({ id }) => id);
    await withProject(consumer, { ...options, folder: folderOf(manifest) }, async ({ project, known }) => {
      const result = await generate(project, language, {
        known,
        chosen: known.filter(({ id }) => ids.includes(id)),
      });
      const failed = result.apis.find(({ status }) => status === "error");
      if (failed)
        throw new StewardError(
          `${failed.id} has no artifact, and its code could not be generated. ${failed.reason}`,
        );
      generated.push(result);
      const change = language.link
        ? undefined
        : await syncWorkspace(project, await readOverlays(project, language), {});
      lines.push(...generationLines(result), ...(change ? workspaceLines(change) : nextStep(result)));
      warnings.push(...project.warnings);
    });
  }
  return { generated, lines, warnings };
}
