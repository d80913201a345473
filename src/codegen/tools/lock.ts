import fs from "node:fs/promises";
import type { Draft } from "../../consumer/draft/draft.ts";
import type { YamlText } from "../../consumer/draft/yaml-text.ts";
import { checkedYaml, editYaml } from "../../consumer/pins/yaml-file.ts";
import { sha256 } from "../../model/hash.ts";
import { ToolError } from "./programs.ts";
import { type Installed, isSameVersion } from "./tool.ts";

const section = "toolchains";

/** `apx.lock`, which need not exist. */
export class Lock {
  readonly file: string;
  readonly yaml?: YamlText;

  private constructor(file: string, yaml?: YamlText) {
    this.file = file;
    this.yaml = yaml;
  }

  static async read(file: string, text: string | undefined): Promise<Lock> {
    return new Lock(file, text?.trim() ? await checkedYaml({ file, text }, { [section]: "map" }) : undefined);
  }

  get tools(): string[] {
    return this.yaml?.keysOf([section]).map(String) ?? [];
  }

  versionOf(name: string): string | undefined {
    return this.yaml?.get([section, name, "version"]) || undefined;
  }

  /** Says whether the lock has a checksum for the tool, and throws where that is another. */
  async check(tool: Installed): Promise<boolean> {
    const { name, version, checksum, platform = "", program } = tool;
    if (!this.yaml || !isSameVersion(this.versionOf(name) ?? version, version)) return false;
    const ofPlatform = [section, name, "checksums", platform];
    const keys = this.yaml.get(ofPlatform) ? ofPlatform : [section, name, "checksum"];
    const locked = this.yaml.get(keys);
    if (!locked) return false;
    const isLocked = (hash: string): boolean =>
      hash.endsWith(`:${locked.toLowerCase().replace("sha256:", "")}`);
    if (isLocked(checksum) || (program && isLocked(`:${sha256(await fs.readFile(program))}`))) return true;
    throw new ToolError(
      `${name} ${version} has the checksum ${checksum}, not the locked ${locked}, so it is not run. ` +
        `Delete ${tool.folder} to fetch it again. If it still differs, check your registry before you change the lock.`,
      { file: this.file, line: this.yaml.lineOf(keys) },
    );
  }

  async record(draft: Draft, { name, version, checksum, platform }: Installed): Promise<void> {
    const edit = editYaml.bind(undefined, draft, this.file);
    if (!(await draft.text(this.file))?.trim()) await edit((lock) => [lock.add(["version"], 1)]);
    if (!isSameVersion(this.versionOf(name) ?? version, version)) {
      for (const keys of ["checksum", "checksums"].map((key) => [section, name, key]))
        await edit((lock) =>
          lock.keysOf([section, name]).includes(keys[2] ?? "") ? [lock.remove(keys)] : [],
        );
    }
    if (!isSameVersion(this.versionOf(name) ?? "", version))
      await edit((lock) => [lock.set([section, name, "version"], version)]);
    await edit((lock) => [
      lock.set([section, name, ...(platform ? ["checksums", platform] : ["checksum"])], checksum),
    ]);
  }
}
