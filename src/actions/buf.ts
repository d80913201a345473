import { createHash } from "node:crypto";
import { chmod, readFile, rm } from "node:fs/promises";
import path from "node:path";
import { info } from "@actions/core";
import * as toolCache from "@actions/tool-cache";
import { locateBuf } from "../host/buf.ts";
import { StewardError } from "../model/errors.ts";
import { bufIntegrity, bufVersion } from "./buf-release.ts";

/** Not "buf": other actions keep theirs under that name, laid out in other ways. */
const toolName = "api-steward-buf";
const executable = process.platform === "win32" ? "buf.exe" : "buf";
const ownBuf = "put buf on PATH in an earlier step";

/** The runner's own buf, else the pinned one, which is downloaded once. */
export async function obtainBuf(): Promise<string> {
  const found = await locateBuf(process.env);
  return found ?? path.join(toolCache.find(toolName, bufVersion) || (await download()), executable);
}

/** Returns the folder in the tool cache. */
async function download(): Promise<string> {
  const linuxNames: Record<string, string> = { arm64: "aarch64", arm: "armv7" };
  const arch = (process.platform === "linux" && linuxNames[process.arch]) || process.arch;
  const platform = `${process.platform}-${arch}`;
  const expected = bufIntegrity[platform];
  if (!expected) throw new StewardError(`There is no buf to download for ${platform}: ${ownBuf}.`);

  const url = packageUrl(`buf-${platform}`);
  info(`Downloading buf ${bufVersion} from ${url}`);
  const archive = await toolCache.downloadTool(url).catch((error: Error) => {
    throw new StewardError(
      `Protobuf is checked by buf, which is not on PATH and could not be downloaded from ${url} ` +
        `(${error.message}). Set npm_config_registry to a registry that the runner can reach, or ${ownBuf}.`,
    );
  });
  try {
    const actual = `sha512-${createHash("sha512")
      .update(await readFile(archive))
      .digest("base64")}`;
    if (actual !== expected) {
      throw new StewardError(
        `The download of buf from ${url} has the wrong checksum (${actual}, not ${expected}), so it was not run. ` +
          `Check the registry and any proxy before it, or ${ownBuf}.`,
      );
    }
    const binary = path.join(await toolCache.extractTar(archive), "package", "bin", executable);
    await chmod(binary, 0o755);
    return await toolCache.cacheFile(binary, executable, toolName, bufVersion);
  } finally {
    await rm(archive, { force: true });
  }
}

function packageUrl(name: string): string {
  const { npm_config_registry: lower, NPM_CONFIG_REGISTRY: upper } = process.env;
  const registry = lower || upper || "https://registry.npmjs.org";
  if (!URL.canParse(registry)) {
    throw new StewardError(
      `npm_config_registry is not a URL, so buf cannot be downloaded. Correct it, or ${ownBuf}.`,
    );
  }
  // Without any password in it, since the address is printed.
  const { origin, pathname } = new URL(registry);
  return `${origin}${pathname.replace(/\/+$/, "")}/@bufbuild/${name}/-/${name}-${bufVersion}.tgz`;
}
