import { ConfigError } from "../../model/errors.ts";
import { folderOf, treePath } from "../../workspace/paths.ts";
import type { Draft, TextFile } from "../draft/draft.ts";
import type { YamlText } from "../draft/yaml-text.ts";
import { isAddress } from "../upstream/places.ts";
import { majorOfVersion, versionIn } from "../versions.ts";
import type { FoundUse } from "./pin.ts";
import { familyOfUrn, parseUrn, type Urn, urnText } from "./urn.ts";
import { checkedYaml, editYaml } from "./yaml-file.ts";

export interface ApiYaml {
  yaml: YamlText;
  /** Addresses, or paths from the root, in their order of priority. */
  repositories: string[];
  uses: FoundUse[];
}

const fields = ["groupId", "type", "apiId", "version"] as const;

/** `api.yaml` is a common name for an OpenAPI document too, and for other tools' settings. */
export function isApiManifest(text: string): boolean {
  const has = (keys: string): boolean => new RegExp(`^["']?(?:${keys})["']?[ \\t]*:`, "m").test(text);
  if (has("openapi|swagger|asyncapi|apiVersion|specificationVersion")) return false;
  return (
    has("repositories") ||
    (has("apis") && /\b(?:apiId|groupId|urn)\b|^apis:\s*(?:\[\]\s*)?$(?![^])/m.test(text))
  );
}

export async function readApiYaml(manifest: TextFile): Promise<ApiYaml> {
  const { file } = manifest;
  const yaml = await checkedYaml(manifest, { apis: "list", repositories: "list", build: "map" });
  const repositories = yaml.keysOf(["repositories"]).map((index) => {
    const url = yaml.get(["repositories", index, "url"]);
    if (url) return isAddress(url) || url.startsWith("/") ? url : treePath(folderOf(file), url);
    throw new ConfigError("A repository needs a `url`. Add it.", {
      file,
      line: yaml.lineOf(["repositories", index]),
    });
  });
  const uses = entriesOf(yaml).map(({ urn, index }): FoundUse => {
    const operationIds = urn.operationIds.length > 0 ? urn.operationIds : undefined;
    const line = yaml.lineOf(["apis", index]);
    return {
      id: urnText(urn),
      source: "api.yaml",
      file,
      line,
      version: versionIn(urn.version),
      operationIds,
    };
  });
  return { yaml, repositories, uses };
}

function entriesOf(yaml: YamlText): { urn: Urn; index: string | number }[] {
  return yaml.keysOf(["apis"]).map((index) => {
    const get = (...keys: (string | number)[]): string | undefined => yaml.get(["apis", index, ...keys]);
    const urn = parseUrn(get("urn") ?? fields.map((field) => get(field) ?? "").join(":"));
    if (!urn?.version) {
      const missing = fields.find((field) => !get(field));
      const cause = missing
        ? `has no \`${missing}\``
        : "has a name that is not only ASCII letters, digits, dots and hyphens";
      throw new ConfigError(`This API ${cause}. Each needs ${fields.join(", ")}.`, {
        file: yaml.file,
        line: yaml.lineOf(["apis", index]),
      });
    }
    const listed = [
      get("operationIds"),
      ...yaml.keysOf(["apis", index, "operationIds"]).map((at) => get("operationIds", at)),
    ];
    return { index, urn: { ...urn, operationIds: listed.filter((id) => id !== undefined) } };
  });
}

/** An entry for the same major version is pinned anew, and gains the operations. */
export async function addToApiYaml(draft: Draft, file: string, urn: Urn): Promise<void> {
  const majorOf = ({ version }: Urn): number | undefined => majorOfVersion(versionIn(version));
  const isSame = (other: Urn): boolean =>
    familyOfUrn(other) === familyOfUrn(urn) && majorOf(other) === majorOf(urn);
  let listed: Urn | undefined;
  await editYaml(draft, file, (yaml) => {
    listed = entriesOf(yaml).find((entry) => isSame(entry.urn))?.urn;
    const { operationIds, ...name } = urn;
    return listed ? [] : [yaml.append(["apis"], operationIds.length > 0 ? urn : name)];
  });
  if (!listed) return;
  await moveInApiYaml(draft, file, urnText(listed), urnText(urn));
  // An entry with no operations has them all already.
  if (listed.operationIds.length > 0) await addOperations(draft, file, urnText(urn), urn.operationIds);
}

export async function moveInApiYaml(draft: Draft, file: string, from: string, to: string): Promise<void> {
  const target = parseUrn(to);
  if (!target || from === to) return;
  const orphans: string[] = [];
  await editYaml(draft, file, (yaml) => {
    const entries = entriesOf(yaml);
    const twin = entries.find(({ urn }) => urnText(urn) === to);
    return entries
      .filter(({ urn }) => urnText(urn) === from)
      .flatMap(({ urn, index }) => {
        if (twin) {
          const isNarrowed = twin.urn.operationIds.length > 0;
          if (isNarrowed) orphans.push(...urn.operationIds);
          const widened =
            isNarrowed && urn.operationIds.length === 0
              ? [yaml.remove(["apis", twin.index, "operationIds"])]
              : [];
          return [yaml.remove(["apis", index]), ...widened];
        }
        if (yaml.get(["apis", index, "urn"])) return [yaml.set(["apis", index, "urn"], to)];
        const changed = fields.filter((field) => urn[field] !== target[field]);
        return changed.map((field) => yaml.set(["apis", index, field], target[field] ?? ""));
      });
  });
  await addOperations(draft, file, to, orphans);
}

async function addOperations(
  draft: Draft,
  file: string,
  id: string,
  operationIds: readonly string[],
): Promise<void> {
  for (const operation of operationIds) {
    await editYaml(draft, file, (yaml) => {
      const entry = entriesOf(yaml).find(({ urn }) => urnText(urn) === id);
      if (!entry || entry.urn.operationIds.includes(operation)) return [];
      const keys = ["apis", entry.index, "operationIds"];
      const lone = yaml.get(keys);
      return [lone ? yaml.add(keys, [lone, operation]) : yaml.append(keys, operation)];
    });
  }
}
