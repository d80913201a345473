// Whether a repository wants upgrades, told without parsing or asking anybody.
import type { Tree } from "../workspace/tree.ts";
import { Draft } from "./draft/draft.ts";
import { isApiManifest } from "./pins/api-yaml.ts";

export const pinFileName = /(^|\/)(apx\.lock|api\.yaml)$/;

/** An `upgrades:` with nothing under it counts, though it sets nothing. */
export function hasUpgradeSettings(settings: string): boolean {
  return /(?:^|[{,]\s*|^[ \t]+)["']?upgrades["']?[ \t]*:/m.test(settings.replace(/(^|\s)#.*/g, "$1"));
}

/** A lock may hold only toolchains, and most files called `api.yaml` are OpenAPI documents. */
export async function hasPins(tree: Tree): Promise<boolean> {
  const files = await (await Draft.open(tree)).manifests(pinFileName);
  return files.some(({ file, text }) =>
    file.endsWith(".lock") ? /\/v\d\w*["']?[ \t]*:/.test(text) : isApiManifest(text),
  );
}
