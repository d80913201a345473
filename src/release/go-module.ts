import { generatedFormats } from "../codegen/formats.ts";
import { isApiId } from "../model/api-id.ts";
import { goModFileOf, partsOfId } from "../model/coordinates.ts";
import type { Config } from "../workspace/config/config.ts";
import { folderOf } from "../workspace/paths.ts";
import { type Decision, isNew, type NewRelease } from "./plan.ts";
import type { ReleaseRun } from "./start.ts";

export function targetsGo({ apx }: Config): boolean | undefined {
  return apx.values.language_targets?.go?.enabled;
}

export function goModText(module: string): string {
  return `module ${module}\n\ngo 1.21\n`;
}

/** Where Go is a target, gives each release a commit that holds its Go module. One that cannot have it is not made. */
export async function withGoModules(
  release: ReleaseRun,
  decisions: readonly Decision[],
): Promise<Decision[]> {
  const { run, files, request } = release;
  const coded: NewRelease[] = [];
  for (const planned of targetsGo(run.head.config) ? decisions.filter(isNew) : []) {
    const { id, tag, version } = planned;
    const file = isApiId(id) ? goModFileOf(id) : undefined;
    if (!file || tag !== `${folderOf(id)}/${version}`) {
      run.notices.add(
        `${tag} carries no Go code: Go reads only a tag such as proto/payments/ledger/v1.2.3, of a line such as v1.`,
      );
    } else if (generatedFormats.includes(partsOfId(id).format)) coded.push(planned);
    else if (!files.has(file))
      run.notices.add(`Go cannot fetch ${tag}, as there is no ${file}. Add it before the next release.`);
  }
  if (coded.length === 0 || request.dryRun) return [...decisions];
  const made = await (await import("./go-code.ts")).commitGoCode(release, coded);
  return decisions.map((decision) => made.get(decision.id) ?? decision);
}
