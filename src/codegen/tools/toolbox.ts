import fs from "node:fs/promises";
import path from "node:path";
import { ConfigError, StewardError } from "../../model/errors.ts";
import { sha256 } from "../../model/hash.ts";
import { remember } from "../../model/memo.ts";
import type { Config } from "../../workspace/config/config.ts";
import type { Host } from "../../workspace/host.ts";
import { executable } from "../../workspace/programs.ts";
import { replaceFile } from "../../workspace/write.ts";
import { exists, hashFolder } from "../files.ts";
import type { Lock } from "./lock.ts";
import { runProgram, ToolError } from "./programs.ts";
import { platform, registries } from "./registries.ts";
import { type Installed, isSameVersion, type Tool } from "./tool.ts";

interface Setting {
  host: Host;
  config: Config;
  lock: Lock;
  /** The project's folder, and that of the tools. */
  project: string;
  folder: string;
  offline?: boolean;
  warn(message: string): void;
}

/** Inside a tool's folder, so that the two appear in one step. */
const receiptFile = ".api-steward.sha256";

function receiptOf(folder: string): Promise<string> {
  return hashFolder(folder, ["__pycache__", receiptFile]);
}

/** Fetches each tool when it is first wanted, and holds it to `apx.lock` before it runs. */
export class Toolbox {
  readonly #setting: Setting;
  readonly #tools = new Map<string, Promise<Installed>>();

  constructor(setting: Setting) {
    this.#setting = setting;
  }

  /** In the version of `language_targets`, else the lock's, else our own. */
  get(tool: Tool, configured?: string): Promise<Installed> {
    const version = this.#versionOf(tool.name, configured) ?? tool.version;
    return remember(this.#tools, `${tool.name}@${version}`, () =>
      this.#obtain({ ...tool, version }).catch((error: unknown) => {
        if (error instanceof ToolError || !(error instanceof StewardError || isFileError(error))) throw error;
        throw new ToolError(error.message);
      }),
    );
  }

  buf(): Promise<Installed> {
    return remember(this.#tools, "buf", async () => {
      const { host, config, lock, folder, project } = this.#setting;
      const pinned = this.#versionOf("buf", config.apx.values.tools?.buf?.version)?.replace(/^v/, "");
      const program = await host.findBuf(pinned ? { version: pinned, folders: [folder] } : undefined);
      const start = { cwd: project, env: host.env, failure: "buf does not run" };
      const version = `v${pinned ?? (await runProgram([program, "--version"], start)).trim()}`;
      const checksum = `sha256:${sha256(await fs.readFile(program))}`;
      const buf = { name: "buf", version, folder: program, command: [program], checksum, platform };
      await lock.check(buf);
      return buf;
    });
  }

  /** Puts buf among the tools. Another version makes way, and a copy that has been altered is an error. */
  async keepBuf(): Promise<Installed> {
    const { folder, lock } = this.#setting;
    const buf = await this.buf();
    const copy = path.join(folder, executable("buf"));
    const kept = await fs.readFile(copy).then(sha256, () => undefined);
    const receipt = await fs.readFile(`${copy}.sha256`, "utf8").catch(() => undefined);
    if (`sha256:${kept}` !== buf.checksum) {
      if (kept && kept !== receipt && (receipt || (await lock.check(buf)))) throw changed("buf", copy);
      await replaceFile(copy, await fs.readFile(buf.command[0] ?? ""), 0o755);
    }
    await replaceFile(`${copy}.sha256`, buf.checksum.replace("sha256:", ""));
    return { ...buf, folder: copy };
  }

  /** Reads all of a tool, its dependencies too, and holds it to what was fetched. */
  async requireIntact({ name, folder }: Installed): Promise<void> {
    const receipt = await fs.readFile(path.join(folder, receiptFile), "utf8").catch(() => undefined);
    if (receipt !== (await receiptOf(folder))) throw changed(name, folder);
  }

  #versionOf(name: string, configured: string | undefined): string | undefined {
    const { config, lock, warn } = this.#setting;
    const locked = lock.versionOf(name);
    const [version, file] = configured ? [configured, config.apx.file] : [locked, lock.file];
    // It becomes part of a path and of a command.
    if (version !== undefined && !/^v?\d[\w.+-]*$/.test(version))
      throw new ConfigError(`\`${version}\` is no version of ${name}. Give one such as v1.2.3.`, { file });
    if (configured && locked && !isSameVersion(configured, locked))
      warn(
        `${file} asks for ${name} ${configured}, and ${lock.file} has ${locked}. \`api-steward fetch\` locks the new one.`,
      );
    return version;
  }

  async #obtain(tool: Tool): Promise<Installed> {
    const { host, lock, project, offline } = this.#setting;
    const { name, version } = tool;
    const registry = registries[tool.registry];
    const { env } = host;
    const kind = [platform, (await registry.runtime?.({ env, project })) ?? []].flat().join("-");
    const folder = path.join(this.#setting.folder, `${name}-${version.replace(/^v/, "")}-${kind}`);
    if (!(await exists(folder))) {
      if (offline)
        throw new ToolError(
          `${name} ${version} is not in ${this.#setting.folder}. Run \`api-steward fetch\` while online.`,
        );
      host.progress(`Fetching ${name} ${version}`);
      await fs.mkdir(this.#setting.folder, { recursive: true });
      // Two runs may fetch at once, and neither may start half a tool.
      const draft = await fs.mkdtemp(`${folder}.`);
      try {
        await registry.install(tool, { env, project, folder: draft });
        await fs.writeFile(path.join(draft, receiptFile), await receiptOf(draft));
        await fs.chmod(draft, 0o755);
        await fs.rename(draft, folder).catch(async (error: unknown) => {
          if (!(await exists(folder))) throw error;
        });
      } finally {
        await fs.rm(draft, { recursive: true, force: true });
      }
    }
    const { hash, ...opened } = await registry
      .open(tool, { env, project, folder })
      .catch((error: unknown) => {
        throw isFileError(error) ? changed(name, folder) : error;
      });
    const checksum = `sha256:${hash}`;
    const installed = {
      name,
      version,
      folder,
      checksum,
      platform: tool.isNative ? kind : undefined,
      ...opened,
    };
    await lock.check(installed);
    return installed;
  }
}

export function isFileError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

function changed(name: string, place: string): ToolError {
  return new ToolError(
    `${name} no longer has the checksum that it was fetched with. Delete ${place}, and fetch it again.`,
  );
}
