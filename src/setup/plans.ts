import path from "node:path";
import { isLine, layoutOf } from "../model/api-id.ts";
import { StewardError } from "../model/errors.ts";
import { apxFolderOf } from "../workspace/config/config.ts";
import { folderOf, isWithin, leavesRoot, treePath } from "../workspace/paths.ts";
import { type Identity, placeholderOrg } from "./identity.ts";
import { exampleId, starterFormats, starterOf } from "./starters.ts";
import type { Survey } from "./survey.ts";
import { apxYaml, bufYaml, codeowners, gitignore, readme, settingsYaml } from "./templates.ts";

/** Files to write where they do not exist yet, by path, and what the user should know. */
export interface Plan {
  files: Record<string, string>;
  notes: string[];
}

type Found = Partial<Identity> & { repo: string };

const canonicalFolders = ["proto", "openapi", "avro", "jsonschema", "parquet", "graphql", "asyncapi"];

export function planConfig(apxFile: string, found: Found): Plan {
  const notes = found.org
    ? []
    : [`No git remote names your organisation: replace \`${placeholderOrg}\` with it.`];
  return { files: { [apxFile]: apxYaml({ ...found, org: found.org ?? placeholderOrg }) }, notes };
}

/** For any repository: its APIs stay where they are. */
export function planPlain(survey: Survey, found: Found): Plan {
  const { files, notes } = planConfig(survey.apxFile, found);
  return withExample(survey, {
    files: { ...files, [survey.settingsFile]: settingsYaml },
    notes: survey.apx ? [] : notes,
  });
}

/** For the repository in which an organisation publishes its APIs. */
export function planCanonical(survey: Survey, found: Found): Plan {
  const identity = identityOf(survey, found);
  const here = (file: string): string => treePath(survey.folder, file);
  const existing = (pattern: RegExp): string | undefined =>
    survey.files.find((file) => pattern.test(path.posix.relative(survey.folder, file)));
  const empty = [...canonicalFolders, "catalog"]
    .map(here)
    .filter((folder) => !survey.files.some((file) => isWithin(file, folder)));
  // A module in proto/ would take other protobuf files out of buf's sight.
  const hasOtherProto = survey.apis.some(
    (api) => api.format.name === "proto" && !isWithin(api.path, here("proto")),
  );
  const files = {
    [survey.apxFile]: apxYaml(identity, moduleRoots(survey, canonicalFolders.map(here))),
    [survey.settingsFile]: settingsYaml,
    ...(!hasOtherProto && { [existing(/^(proto\/)?buf(\.work)?\.yaml$/) ?? here("buf.yaml")]: bufYaml }),
    [existing(/^(\.github\/|docs\/)?CODEOWNERS$/) ?? here("CODEOWNERS")]: codeowners(identity),
    [existing(/^readme(\.\w+)?$/i) ?? here("README.md")]: readme(identity),
    ...Object.fromEntries(empty.map((folder) => [`${folder}/.gitkeep`, ""])),
  };
  return withExample(survey, { files, notes: [] });
}

/** For a service that keeps its own API at `apiPath`. */
export function planApp(survey: Survey, found: Found, apiPath: string): Plan {
  const { id, folder } = layoutAt(apiPath);
  const identity = identityOf(survey, found);
  const root = folder.slice(0, folder.length - id.length + id.indexOf("/"));
  const { import_root, source } = survey.apx ?? { import_root: identity.importRoot };
  const server = (survey.apx ? undefined : identity.server) ?? "github.com";
  const starter = starterOf(
    id,
    (import_root ?? source?.repo ?? `${server}/${identity.org}/${identity.repo}`).replace(/\/$/, ""),
  );
  const schemaFile = survey.files.find(
    (file) => isWithin(file, folder) && !/(^|\/)\.|\.md$/i.test(file.slice(folder.length)),
  );
  const files = {
    [survey.apxFile]: apxYaml(identity, moduleRoots(survey, [root])),
    [schemaFile ?? `${folder}/${starter.name}`]: starter.text,
    [treePath(survey.folder, ".gitignore")]: gitignore,
  };
  const unlisted = `Add \`${fromApx(survey, root)}\` to \`module_roots\`, or the new API will not be checked.`;
  const canonical =
    `\`release submit\` will bring the API to ${identity.org}/${identity.repo}. If the canonical repository is ` +
    `another, correct its name in apx.yaml${id.startsWith("proto/") ? ", and `go_package` in the schema" : ""}.`;
  return { files, notes: !survey.apx ? [canonical] : isSearched(survey, folder) ? [] : [unlisted] };
}

function layoutAt(apiPath: string): { id: string; folder: string } {
  if (leavesRoot(apiPath))
    throw new StewardError("The API's path leads out of the repository. Name a folder in it.");
  const folder = isLine(path.posix.basename(apiPath)) ? apiPath : `${apiPath}/v1`;
  const layout = starterFormats
    .map((format) => layoutOf(format, folder))
    .find((each) => each?.folder === folder);
  if (layout) return layout;
  throw new StewardError(
    "The API's path must end in <format>/<domain>/<name>/<line>, such as internal/apis/proto/payments/ledger/v1. " +
      `The formats are ${starterFormats.join(", ")}.`,
  );
}

/** An `apx.yaml` that is kept has the last word. */
function identityOf({ apx }: Survey, found: Found): Identity {
  const org = apx?.org ?? found.org;
  if (org === undefined) throw new StewardError("No git remote names your organisation. Give it with --org.");
  return { ...found, org, repo: apx?.repo ?? found.repo };
}

/** `module_roots` hides whatever lies outside it, so it must hold the APIs that are there already. */
function moduleRoots(survey: Survey, wanted: readonly string[]): string[] {
  const others = survey.apis
    .filter((api) => !wanted.some((root) => isWithin(api.path, root)))
    .map((api) =>
      api.sources.some(({ files }) => files.includes(api.path)) ? folderOf(api.path) : api.path,
    );
  const roots = [...new Set([...wanted, ...others])];
  return roots
    .filter(
      (root) => wanted.includes(root) || !roots.some((outer) => outer !== root && isWithin(root, outer)),
    )
    .map((root) => fromApx(survey, root));
}

function fromApx({ apxFile }: Survey, folder: string): string {
  return path.posix.relative(`/${apxFolderOf(apxFile)}`, `/${folder}`) || ".";
}

function isSearched({ apx, apxFile }: Survey, folder: string): boolean {
  const roots = apx?.module_roots ?? [];
  return roots.length === 0 || roots.some((root) => isWithin(folder, treePath(apxFolderOf(apxFile), root)));
}

/** With no schema at all, `lint` and `check` fail. */
function withExample(survey: Survey, plan: Plan): Plan {
  const folder = treePath(survey.folder, exampleId);
  if (survey.apis.length > 0 || survey.fault !== undefined || !isSearched(survey, folder)) return plan;
  const { name, text } = starterOf(exampleId);
  return {
    files: { ...plan.files, [`${folder}/${name}`]: text },
    notes: [
      ...plan.notes,
      `There was no schema here, so \`${exampleId}\` is an example. Replace it before the first release, ` +
        "or its tag keeps it in the catalog.",
    ],
  };
}
