import path from "node:path";
import { formats } from "../../formats/registry.ts";
import { layoutOf } from "../../model/api-id.ts";
import { repositoryAddress } from "../../model/coordinates.ts";
import type { ApxConfig } from "../../workspace/config/apx-schema.ts";
import { treePath } from "../../workspace/paths.ts";
import { exampleId } from "../starters.ts";
import type { Kind } from "./stamp.ts";

interface Signs {
  apx: ApxConfig;
  /** The name of this repository, by its git remote. */
  repo?: string;
  /** From the folder of `apx.yaml`, or else from the root. */
  files: readonly string[];
  /** The text of each workflow that has a template's name. */
  workflows: ReadonlyMap<string, string>;
}

/** Unlike APX, this takes no `ci.yml` or `proto/` for a sign by its name alone: most repositories have one. */
export function detectKind({ apx, repo, files, workflows }: Signs): { kind: Kind; because: string } {
  if (workflows.has("apx-release.yml")) return { kind: "app", because: "it has apx-release.yml" };
  const ofApx = ["on-merge.yml", "ci.yml"].find((name) =>
    /\bapx (lint|catalog)\b/.test(workflows.get(name) ?? ""),
  );
  const canonical = canonicalNameOf(apx);
  if (canonical && repo && canonical !== repo.toLowerCase())
    return { kind: "app", because: `apx.yaml names another repository, ${canonical}, as the canonical one` };
  if (ofApx) return { kind: "canonical", because: `its ${ofApx} runs APX` };

  const names = formats.map(({ name }) => name);
  const roots = (apx.module_roots ?? []).map((root) => treePath(root));
  const liesAtTop = (file: string): boolean => {
    const [first = ""] = file.split("/", 1);
    const layout = names.includes(first) ? layoutOf(first, file) : undefined;
    return layout !== undefined && layout.folder === layout.id && layout.id !== exampleId;
  };
  if (roots.some((root) => names.includes(root)) || files.some(liesAtTop))
    return { kind: "canonical", because: "its APIs lie at the top, in a folder for each format" };
  if (roots.some((root) => !repo || names.includes(path.posix.basename(root))))
    return { kind: "app", because: "its `module_roots` lie below the top" };
  return { kind: "plain", because: "nothing marks it as canonical or as an app" };
}

/** In lower case, and without its owner, who differs in a fork. */
export function canonicalNameOf({ source, repo }: ApxConfig): string | undefined {
  return (source?.repo ? path.posix.basename(repositoryAddress(source.repo)) : repo)?.toLowerCase();
}
