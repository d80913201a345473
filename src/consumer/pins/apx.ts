import { isApiId } from "../../model/api-id.ts";
import { sourceRepoOf } from "../../model/coordinates.ts";
import { ConfigError } from "../../model/errors.ts";
import { folderOf, treePath } from "../../workspace/paths.ts";
import type { Draft, TextFile } from "../draft/draft.ts";
import type { Splice } from "../draft/splice.ts";
import { YamlText } from "../draft/yaml-text.ts";
import type { Listing } from "../upstream/listing.ts";
import { compareVersions, versionIn } from "../versions.ts";
import type { FoundUse } from "./pin.ts";
import { checkedYaml, editYaml } from "./yaml-file.ts";

const list = "dependencies";

export function lockBeside(file: string): string {
  return treePath(folderOf(file), "apx.lock");
}

export async function readLock(manifest: TextFile): Promise<FoundUse[]> {
  const { file } = manifest;
  const lock = await checkedYaml(manifest, { [list]: "map" });
  if (Number(lock.get(["version"]) ?? 1) > 1) {
    const position = { file, line: lock.lineOf(["version"]) };
    throw new ConfigError("Only version 1 of this file can be read. Upgrade api-steward.", position);
  }
  return lock.keysOf([list]).map((key) => {
    const [id, line] = [String(key), lock.lineOf([list, key])];
    const field = (name: string): string | undefined => lock.get([list, key, name]) || undefined;
    if (lock.get([list, key]))
      throw new ConfigError(`\`${id}\` must be a map with \`repo\` and \`ref\`.`, { file, line });
    const ref = field("ref");
    const override = field("path") ?? field("git") ?? (ref === "override" ? "an override" : undefined);
    return {
      id,
      source: "apx.lock",
      file,
      line,
      version: versionOfRef(ref),
      override,
      repo: field("repo"),
      ref,
    };
  });
}

/** `locked` are the pins of the lock file beside it, whose overrides hold here too. */
export async function readApxYaml(manifest: TextFile, locked: readonly FoundUse[]): Promise<FoundUse[]> {
  const { file } = manifest;
  const config = await checkedYaml(manifest, { [list]: "list" });
  return config.keysOf([list]).map((index) => {
    const [id = "", ref] = config.get([list, index])?.split("@") ?? [];
    const line = config.lineOf([list, index]);
    if (!isApiId(id)) {
      throw new ConfigError("A dependency is an API id, such as proto/payments/ledger/v1@v1.2.3.", {
        file,
        line,
      });
    }
    const override = locked.find((use) => use.id === id)?.override;
    return { id, source: "apx.yaml", file, line, version: versionOfRef(ref), override };
  });
}

function versionOfRef(ref: string | undefined): string | undefined {
  return versionIn(/(?:^|[/@_-])(v?\d+\.\d+\.\d+[^/]*)$/.exec(ref ?? "")?.[1]);
}

/** A whole tag stays one, in its own shape. */
function movedRef(ref: string | undefined, from: string, { id, version = "", contract }: Listing): string {
  const prefix = versionOfRef(ref) && ref?.includes("/") ? folderOf(ref) : undefined;
  const format = contract?.kind === "git" ? contract.api.entry.tag_format : undefined;
  if (prefix === from) return `${id}/${version}`;
  if (prefix === folderOf(from)) return `${folderOf(id)}/${version}`;
  if (prefix && format)
    return format
      .replaceAll("{subdir}", id)
      .replace(/v?\{version\}/, (whole) => (whole.startsWith("v") ? version : version.slice(1)));
  return version;
}

function homeOf({ contract }: Listing): Record<string, string | undefined> {
  if (contract?.kind !== "git") return {};
  const { origin, upstream_repo, upstream_path, import_mode } = contract.api.entry;
  return { repo: sourceRepoOf(contract.api.publisher), origin, upstream_repo, upstream_path, import_mode };
}

export async function addToLock(draft: Draft, file: string, listing: Listing, repo?: string): Promise<void> {
  if (!(await draft.text(file))?.trim()) await editYaml(draft, file, (lock) => [lock.add(["version"], 1)]);
  await editYaml(draft, file, (lock) => {
    const { id, version } = listing;
    if (lock.keysOf([list]).includes(id))
      return [lock.set([list, id, "ref"], movedRef(lock.get([list, id, "ref"]), id, listing))];
    const { repo: home = repo, ...provenance } = homeOf(listing);
    return [lock.add([list, id], { repo: home, ref: version, modules: [id], ...provenance })];
  });
}

export function addToApxYaml(draft: Draft, file: string, { id, version }: Listing): Promise<void> {
  return editYaml(draft, file, (config) => {
    const [index] = positionsOf(config, id);
    if (index === undefined) return [config.append([list], id)];
    return config.get([list, index]) === id ? [] : [config.set([list, index], `${id}@${version}`)];
  });
}

export async function moveInLock(draft: Draft, file: string, from: Listing, to: Listing): Promise<void> {
  const raise = (lock: YamlText): Splice[] => {
    const ref = lock.get([list, to.id, "ref"]);
    const isOverride = ["path", "git"].some((key) => lock.get([list, to.id, key])) || ref === "override";
    if (isOverride || compareVersions(versionOfRef(ref), to.version) >= 0) return [];
    return [lock.set([list, to.id, "ref"], movedRef(ref, to.id, to))];
  };
  const lock = new YamlText(file, (await draft.text(file)) ?? "");
  if (lock.keysOf([list]).includes(to.id)) {
    return draft.edit(file, [...(from.id === to.id ? [] : [lock.remove([list, from.id])]), ...raise(lock)]);
  }
  const modules = lock.keysOf([list, from.id, "modules"]).flatMap((index) => {
    const keys = [list, from.id, "modules", index];
    const module = lock.get(keys) ?? "";
    return `${module}/`.startsWith(`${from.id}/`)
      ? [lock.set(keys, to.id + module.slice(from.id.length))]
      : [];
  });
  await draft.edit(file, [lock.rename([list, from.id], to.id), ...modules]);
  const ref = movedRef(lock.get([list, from.id, "ref"]), from.id, to);
  const [was, is] = [homeOf(from), { ...homeOf(to), ref }];
  for (const [key, value] of Object.entries(is).filter(([name, now]) => was[name] !== now)) {
    const keys = [list, to.id, key];
    await editYaml(draft, file, (now) =>
      value ? [now.set(keys, value)] : now.get(keys) ? [now.remove(keys)] : [],
    );
  }
}

export function moveInApxYaml(draft: Draft, file: string, from: Listing, to: Listing): Promise<void> {
  return editYaml(draft, file, (config) => {
    const [twin] = positionsOf(config, to.id);
    const refAt = (index: string | number): string | undefined => config.get([list, index])?.split("@")[1];
    const moved = (index: string | number): Splice => {
      const ref = refAt(index);
      return config.set(
        [list, index],
        [to.id, ...(ref ? [versionOfRef(ref) ? to.version : ref] : [])].join("@"),
      );
    };
    const old = from.id === to.id ? [] : positionsOf(config, from.id);
    if (twin === undefined) return old.map(moved);
    const isBehind = compareVersions(versionOfRef(refAt(twin)), to.version) < 0;
    return [...old.map((index) => config.remove([list, index])), ...(isBehind ? [moved(twin)] : [])];
  });
}

function positionsOf(config: YamlText, id: string): (string | number)[] {
  return config.keysOf([list]).filter((index) => config.get([list, index])?.split("@")[0] === id);
}
