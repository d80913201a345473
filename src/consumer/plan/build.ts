import { asConfigError, ConfigError, StewardError } from "../../model/errors.ts";
import { cycles } from "../../model/lifecycle.ts";
import { fileNameOf, folderOf, isWithin, leavesRoot, treePath } from "../../workspace/paths.ts";
import { requireWhole } from "../choose.ts";
import type { Consumer } from "../consumer.ts";
import { Draft } from "../draft/draft.ts";
import type { YamlText } from "../draft/yaml-text.ts";
import { dependenciesOn } from "../ecosystems/dependencies.ts";
import type { Ecosystem, Package } from "../ecosystems/ecosystem.ts";
import { nearest } from "../ecosystems/folders.ts";
import { ecosystems } from "../ecosystems/registry.ts";
import type { ApiYaml } from "../pins/api-yaml.ts";
import { lostFiles, refuseLost } from "../pins/lost.ts";
import type { Listing } from "../upstream/listing.ts";
import { lookUp } from "../upstream/look-up.ts";
import { versionIn } from "../versions.ts";
import { finishPlan, type Plan } from "./plan.ts";

/** One section of `build:`. */
interface Target {
  file: string;
  ecosystem: Ecosystem;
  language?: string;
  framework?: string;
  prefersArtifacts: boolean;
}

/** What becomes of one API in one build file. */
export interface Built {
  id: string;
  cycle: string;
  /** The `api.yaml` that lists it. */
  manifest: string;
  file: string;
  ecosystem: string;
  language?: string;
  operationIds?: string[];
  /** `generate`: no artifact matches, or `dependencies-have-priority` is false, so its code must be generated. */
  outcome: "added" | "updated" | "present" | "generate";
  artifact?: { name: string; version: string };
}

const usualFiles: Record<string, string[]> = {
  maven: ["pom.xml"],
  gradle: ["build.gradle.kts", "build.gradle"],
  npm: ["package.json"],
  yarn: ["package.json"],
  pnpm: ["package.json"],
  go: ["go.mod"],
  uv: ["pyproject.toml"],
  poetry: ["pyproject.toml"],
  pip: ["requirements.txt"],
};

export async function planBuild(consumer: Consumer): Promise<Plan & { built: Built[] }> {
  const manifests = await manifestsFor(consumer);
  const found = await lookUp(consumer, {
    catalog: "none",
    urns: manifests.some(({ uses }) => uses.length > 0),
  });
  requireWhole(found);

  const draft = await Draft.open(consumer.tree);
  const warnings = [...found.warnings];
  const built: Built[] = [];
  for (const { yaml, uses } of manifests) {
    const targets = targetsOf(yaml, draft);
    for (const { file } of targets) refuseLost({ file, text: (await draft.text(file)) ?? "" });
    for (const { id, file, line, version, operationIds } of uses) {
      const listing = found.directory.find(id);
      if (!listing)
        throw new StewardError(`No API Repository lists ${id}. Check the name and the version.`, {
          file,
          line,
        });
      if (listing.lifecycle !== "stable") warnings.push(notInRelease(id, listing));
      for (const target of targets) {
        const listed = target.prefersArtifacts ? artifactFor(listing, target) : undefined;
        // A catalog gives its latest version's packages.
        const artifact = listed && version && listing.id !== id ? { ...listed, version } : listed;
        if (!artifact) warnings.push(`No artifact of ${id} was added to ${target.file}: ${whyNone(target)}.`);
        built.push({
          id,
          cycle: cycles[listing.lifecycle],
          manifest: file,
          file: target.file,
          ecosystem: target.ecosystem.name,
          language: target.language,
          operationIds,
          outcome: artifact ? await ensureDependency(draft, target, artifact) : "generate",
          artifact: artifact && { name: artifact.name, version: artifact.version },
        });
      }
    }
  }
  return { ...(await finishPlan(draft, [], warnings)), built };
}

/** The nearest `api.yaml`, or else all below the folder. */
async function manifestsFor({ pinFiles, draft, folder }: Consumer): Promise<ApiYaml[]> {
  const lost = (await lostFiles(draft)).filter(({ file }) => fileNameOf(file) === "api.yaml");
  const all = [...pinFiles.apiYamls.map((manifest) => ({ file: manifest.yaml.file, manifest })), ...lost];
  const above = nearest(treePath(folder, "api.yaml"), all);
  const chosen = above.length > 0 ? above : all.filter(({ file }) => isWithin(file, folder));
  if (chosen.length === 0)
    throw new StewardError("There is no api.yaml that lists APIs. `api-steward add <URN>` makes one.");
  return chosen.map((each) => ("manifest" in each ? each.manifest : asConfigError(each.error)));
}

function targetsOf(yaml: YamlText, draft: Draft): Target[] {
  const priority = "dependencies-have-priority";
  const sections = yaml.keysOf(["build"]).filter((key) => yaml.keysOf(["build", key]).length > 0);
  return (sections.length > 0 ? sections.map((key) => ["build", key]) : [["build"]]).map((keys) => {
    const get = (key: string): string | undefined => yaml.get([...keys, key]);
    const fail = (key: string, problem: string): never => {
      throw new ConfigError(problem, { file: yaml.file, line: yaml.lineOf([...keys, key]) });
    };
    const [tool, named] = [get("build-tool")?.toLowerCase(), get("build-file-path")];
    const tools = Object.keys(usualFiles);
    if (tool && !tools.includes(tool))
      fail("build-tool", `\`build-tool\` must be one of ${tools.join(", ")}.`);
    const names = named ? [named] : (usualFiles[tool ?? ""] ?? Object.values(usualFiles).flat());
    const file =
      names
        .map((name) => treePath(folderOf(yaml.file), name))
        .find((each) => !leavesRoot(each) && draft.has(each)) ??
      fail(
        "build-file-path",
        `The build file ${named ? `${named} is not in this repository` : "was not found"}. Name it with \`build-file-path\`.`,
      );
    const ecosystem =
      ecosystems.find(({ manifests }) => manifests?.test(file)) ??
      fail("build-file-path", `${file} is no build file of ${tools.join(", ")}.`);
    const prefersArtifacts = (get(priority) ?? yaml.get(["build", priority]))?.toLowerCase() !== "false";
    return { file, ecosystem, language: get("language"), framework: get("framework"), prefersArtifacts };
  });
}

/** The languages that can use another's artifacts. */
const standIns: Record<string, string> = {
  kotlin: "java",
  scala: "java",
  groovy: "java",
  javascript: "typescript",
};

function artifactFor({ packages }: Listing, target: Target): Package | undefined {
  const plain = (word = "any"): string => word.toLowerCase().replace(/[^a-z0-9]/g, "");
  const [language, framework] = [plain(target.language), plain(target.framework)];
  const ofKind = packages.filter(({ kind }) => kind === target.ecosystem.kind);
  const spoken =
    language === "any"
      ? ofKind
      : [language, standIns[language], "any"].flatMap((each) =>
          ofKind.filter((it) => plain(it.language) === each),
        );
  return [framework, "any"].map((each) => spoken.find((it) => plain(it.framework) === each)).find(Boolean);
}

async function ensureDependency(
  draft: Draft,
  { file, ecosystem }: Target,
  artifact: Package,
): Promise<Built["outcome"]> {
  const declared = await dependenciesOn(draft, artifact.kind, [artifact]);
  const own = declared.filter((each) => each.file === file);
  // A version catalog's entry is used by an alias, which the script does not spell out.
  const inCatalog = ecosystem.name === "gradle" ? declared.filter((each) => each.file.endsWith(".toml")) : [];
  const isPresent = own.some(({ isManagedOnly }) => !isManagedOnly) || inCatalog.length > 0;
  const stale = [...own, ...inCatalog].filter(
    ({ version, override }) => !override && version && version !== versionIn(artifact.version),
  );
  await draft.editAll(
    (await Promise.all(stale.map((each) => each.moveTo({ from: artifact, to: artifact })))).flat(),
  );
  if (isPresent) return stale.length > 0 ? "updated" : "present";
  await draft.change(file, (text) => ecosystem.add?.({ file, text }, artifact) ?? []);
  return "added";
}

function whyNone({ prefersArtifacts, language, framework, ecosystem }: Target): string {
  if (!prefersArtifacts) return "`dependencies-have-priority` is false";
  return `none is listed for ${[ecosystem.kind, language, framework].filter(Boolean).join(", ")}`;
}

function notInRelease(id: string, { lifecycle, sunset, successor, note }: Listing): string {
  const meaning = {
    experimental: "it may change in any way",
    beta: "it may still change",
    stable: "",
    deprecated: sunset ? `it is served until ${sunset}` : "it will be switched off",
    sunset: "it is switched off",
  }[lifecycle];
  return [
    `${id} is in ${cycles[lifecycle]}: ${meaning}.`,
    successor && `Its successor is ${successor}.`,
    note,
  ]
    .filter(Boolean)
    .join(" ");
}
