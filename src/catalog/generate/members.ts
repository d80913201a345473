import path from "node:path";
import { type Api, entryOf } from "../../check/api.ts";
import { everyApi } from "../../check/inventory.ts";
import type { Run } from "../../check/start.ts";
import { apxTagFormat, tagFormatOf } from "../../check/tag-format.ts";
import { familyOfId, isApiId, isLine, lineOfId } from "../../model/api-id.ts";
import { StewardError } from "../../model/errors.ts";
import type { Release } from "../../model/release.ts";
import type { CatalogEntry } from "../catalog.ts";

/** One API line that may belong in the catalog. */
export interface Member extends Pick<Api, "sources"> {
  id: string;
  line: string;
  releases: readonly Release[];
  path?: string;
  tagFormat?: string;
  /** Its schema, where the head has it. */
  api?: Api;
  /** Its entry in the existing catalog. */
  listed?: CatalogEntry;
  /** What `apx.yaml` says of an API that lives elsewhere. */
  provenance?: Partial<CatalogEntry>;
  /** What the default branch of its source says, where that has its schema. */
  atSource?: Pick<CatalogEntry, "description" | "owners">;
}

export type Listed = ReadonlyMap<string, CatalogEntry>;

/** The repository's own APIs: those with a schema, and those that only their tags remember. */
export async function ownMembers(run: Run, listed: Listed, repo: string): Promise<Map<string, Member>> {
  const { config } = run.head;
  const [index, apis] = await Promise.all([run.releases(), everyApi(run, run.head)]);
  const members = new Map<string, Member>();
  const add = (id: string, stated: string | undefined, api?: Api, path = api?.path): void => {
    const line = lineOfId(id);
    // The catalog remembers plain tags for the day when a second API joins the first.
    const format = stated ?? listed.get(id)?.tag_format;
    const releases = index.releasesOf({ id, line, format });
    const isCustom = format !== undefined && releases.length > 0;
    const tagFormat = isCustom ? format : undefined;
    if (api || releases.length > 0)
      members.set(id, { id, line, releases, tagFormat, path, api, sources: api?.sources ?? [] });
  };

  for (const api of apis) {
    const format = await tagFormatOf(run, api, run.head);
    if (api.id !== undefined) {
      // Where an id is in two places, the canonical one is its home.
      if (!members.has(api.id) || api.path === api.id) add(api.id, format, api);
      continue;
    }
    const lines = api.line === undefined && format !== undefined ? index.linesOf(format) : [];
    const current = lines.pop() ?? api.line;
    const family = familyOf(run, api, listed, apis.length === 1 ? repo : undefined);
    const known = [...listed.keys()].findLast((id) => id.startsWith(`${family}/`));
    const id = `${family}/${current ?? lineOfId(known ?? "v1")}`;
    const twin = members.get(id);
    if (twin && format !== undefined) {
      throw new StewardError(
        `${twin.path} and ${api.path} would both be listed as ${id}. Give each an \`id\` in ${config.settings.file}.`,
      );
    }
    if (twin) continue;
    add(id, format, api);
    for (const line of lines) add(`${family}/${line}`, format, undefined, api.path);
  }

  const shared = apxTagFormat(config)?.includes("{subdir}") ? apxTagFormat(config) : undefined;
  const declared = (config.settings.values.apis ?? []).flatMap(({ id }) => id ?? []);
  const remembered = [...listed.values()]
    .filter(({ id, origin }) => !origin && isApiId(id))
    .map(({ id }) => id);
  for (const id of new Set([...index.ids(), ...index.ids(shared), ...declared, ...remembered])) {
    if (!members.has(id)) add(id, entryOf({ id, sources: [] }, config)["tag-format"] ?? shared);
  }
  return members;
}

/** The id, without its line, of a schema that has none. Once listed it is kept, since consumers pin it. */
function familyOf(run: Run, api: Api, listed: Listed, repo: string | undefined): string {
  const stated = repo === undefined ? undefined : run.head.config.apx.values.api?.id;
  const own = [...listed.values()].filter(
    ({ id, format, origin }) => isApiId(id) && format === api.format.name && !origin,
  );
  const known =
    own.findLast((entry) => entry.path === (api.path || ".")) ??
    (repo === undefined ? undefined : own.findLast((entry) => entry.tag_format));
  const id = stated?.startsWith(`${api.format.name}/`) ? stated : known?.id;
  if (id !== undefined) return familyOfId(id);

  const { dir, name } = path.posix.parse(api.path);
  const telling = [...dir.split("/"), name].filter((word) => word && !isLine(word) && !generic.test(word));
  const slug = (repo ?? telling.at(-1) ?? "").replace(/[^\w.-]+/g, "-").replace(/^\W+|\W+$/g, "");
  return `${api.format.name}/${slug === "" || isLine(slug) ? "api" : slug}`;
}

const generic = /^(apis?|specs?|schemas?|protos?|openapi|swagger|asyncapi|index|main|v\d[\d.]*)$/i;
