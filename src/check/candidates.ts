import type { Config } from "../workspace/config/config.ts";
import { isWithin, treePath } from "../workspace/paths.ts";
import type { Target } from "./targets.ts";

const foreignFolder = /(^|\/)(vendor|third_party|node_modules|testdata|fixtures)\//i;

/**
 * Tells which files may be APIs. `judge` supplies `ignore`. A root or an entry of any of `configs` counts,
 * so that a change can bring more files under the check, and never fewer.
 */
export async function candidateFilter(
  judge: Config,
  configs: readonly Config[],
  targets: readonly Target[],
): Promise<(file: string) => boolean> {
  const isIgnored = await globMatcher(judge.settings.values.ignore ?? []);
  const roots = moduleRoots(judge).length === 0 ? [] : configs.flatMap(moduleRoots);
  const entryPaths = configs
    .flatMap((config) => config.settings.values.apis ?? [])
    .flatMap(({ path }) => path ?? []);
  const named = [
    ...targets.flatMap((target) => target.named?.path ?? []),
    ...entryPaths.map((path) => treePath(path)),
  ];

  /** What excludes the named place itself does not exclude what is in it. */
  const admits = (file: string, place: string): boolean => {
    if (file === place) return true;
    if (!isWithin(file, place) || foreignFolder.test(file.slice(place.length))) return false;
    if (isIgnored(file) && !(place !== "" && isIgnored(place))) return false;
    const rootsBelow = roots.filter((root) => isWithin(root, place));
    return rootsBelow.length === 0 || roots.some((root) => isWithin(file, root));
  };
  const usual = roots.length === 0 ? [""] : roots;
  return (file) =>
    (!isIgnored(file) && usual.some((root) => admits(file, root))) ||
    named.some((place) => admits(file, place));
}

/** Tells which files are someone else's or ignored, wherever they lie. */
export async function exclusionFilter(judge: Config): Promise<(file: string) => boolean> {
  const isIgnored = await globMatcher(judge.settings.values.ignore ?? []);
  return (file) => foreignFolder.test(file) || isIgnored(file);
}

function moduleRoots({ apx, apxFolder }: Config): string[] {
  return (apx.values.module_roots ?? []).map((root) => treePath(apxFolder, root));
}

async function globMatcher(patterns: readonly string[]): Promise<(file: string) => boolean> {
  if (patterns.length === 0) return () => false;
  const { default: ignore } = await import("ignore");
  const rules = ignore({ allowRelativePaths: true, ignorecase: false });
  rules.add(patterns.map((pattern) => pattern.replace(/^(!?)\.\//, "$1/")));
  // `drafts/**` names what is in the folder, and is taken to name the folder too.
  return (file) => rules.ignores(file) || rules.ignores(`${file}/\0`);
}
