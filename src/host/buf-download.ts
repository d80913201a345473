import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { HttpClient } from "@actions/http-client";
import { StewardError } from "../model/errors.ts";
import type { Host } from "../workspace/host.ts";
import { replaceFile } from "../workspace/write.ts";
import { bufIntegrity, bufPlatform, bufVersion } from "./buf-release.ts";

interface Download {
  env: Host["env"];
  home: string;
  version: string;
  /** Where the program goes. */
  file: string;
  announce?(message: string): void;
}

const reachable = "Set npm_config_registry to a registry that serves it without a login";

/** Takes buf out of its platform's npm package. An error's text is a cause and a cure, with no full stop. */
export async function downloadBuf({ env, home, version, file, announce }: Download): Promise<void> {
  const platform = bufPlatform();
  const locked = bufIntegrity[platform];
  if (!locked) throw new StewardError(`there is no package for ${platform}. Use another machine`);
  const [registry, name] = [await registryOf(env, home), `buf-${platform}`];
  const expected =
    version === bufVersion ? locked : await integrityOf(`${registry}/@bufbuild%2f${name}`, version);

  const url = `${registry}/@bufbuild/${name}/-/${name}-${version}.tgz`;
  announce?.(`Downloading buf ${version} from ${url}`);
  const archive = await get(url, "*/*");
  const actual = `sha512-${createHash("sha512").update(archive).digest("base64")}`;
  if (!expected.split(/\s+/).includes(actual)) {
    throw new StewardError(
      `${url} has the wrong checksum (${actual}, not ${expected}), so it was not run. Check the registry and any proxy before it`,
    );
  }
  const program = fileInArchive(archive, `package/bin/${basename(file)}`);
  if (!program) throw new StewardError(`${url} holds no buf. Check the registry`);
  await install(file, program);
}

/** A repository's own .npmrc is not read: a pull request could name a registry that vouches for anything. */
async function registryOf(env: Host["env"], home: string): Promise<string> {
  const userFile = env.npm_config_userconfig || env.NPM_CONFIG_USERCONFIG || join(home, ".npmrc");
  const lines = (await readFile(userFile, "utf8").catch(() => "")).split("\n");
  const inFile = (key: string): string | undefined =>
    lines
      .map((line) => /^\s*([^=\s]+)\s*=\s*["']?([^"'\s]+)/.exec(line))
      .findLast((match) => match?.[1] === key)?.[2]
      ?.replace(/\$\{(\w+)\}/g, (_, name: string) => env[name] ?? "");
  const inEnv = env.npm_config_registry || env.NPM_CONFIG_REGISTRY;
  const registry =
    inFile("@bufbuild:registry") || inEnv || inFile("registry") || "https://registry.npmjs.org";
  if (!/^https?:/i.test(registry) || !URL.canParse(registry))
    throw new StewardError("npm's registry is not a URL. Correct npm_config_registry or your .npmrc");
  // Without any password in it, since the address is printed.
  const { origin, pathname } = new URL(registry);
  return origin + pathname.replace(/\/+$/, "");
}

async function integrityOf(url: string, version: string): Promise<string> {
  const text = String(await get(url, "application/vnd.npm.install-v1+json, application/json"));
  let release: { dist?: { integrity?: unknown } } | undefined;
  try {
    release = JSON.parse(text).versions[version];
  } catch {
    throw new StewardError(`${url} does not answer as an npm registry does. ${reachable}`);
  }
  if (!release) throw new StewardError(`${url} lists no such version. Pin one that it lists`);
  const integrity = release.dist?.integrity;
  if (typeof integrity === "string" && integrity.includes("sha512-")) return integrity;
  throw new StewardError(`${url} gives no SHA-512 by which to verify it. Use a registry that does`);
}

/** Node's own fetch ignores HTTPS_PROXY, which this client heeds. */
async function get(url: string, accept: string): Promise<Buffer> {
  const client = new HttpClient("api-steward", [], {
    allowRetries: true,
    maxRetries: 3,
    socketTimeout: 60_000,
  });
  try {
    const { message } = await client.get(url, { accept });
    const body = await buffer(message);
    if (message.statusCode !== 200) throw new Error(`HTTP ${message.statusCode}`);
    return body;
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new StewardError(`${url} failed (${message || code}). ${reachable}`);
  } finally {
    client.dispose();
  }
}

const tarBlock = 512;

/** One file is wanted, by a short name, so no path in the archive ever reaches the disk. */
function fileInArchive(archive: Buffer, name: string): Buffer | undefined {
  let tar: Buffer;
  try {
    tar = gunzipSync(archive);
  } catch {
    return undefined;
  }
  for (let at = 0; at + tarBlock <= tar.length;) {
    const field = (start: number, end: number): string =>
      tar.toString("latin1", at + start, at + end).replace(/\0.*/s, "");
    const [start, size] = [at + tarBlock, parseInt(field(124, 136), 8)];
    if (!(size >= 0)) return undefined;
    if (field(0, 100) === name) return tar.subarray(start, start + size);
    at = start + Math.ceil(size / tarBlock) * tarBlock;
  }
  return undefined;
}

/** Two runs may download at once, and neither may start half a file. */
async function install(file: string, program: Buffer): Promise<void> {
  try {
    await replaceFile(file, program, 0o755);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new StewardError(`${file} cannot be written (${code}). Set XDG_CACHE_HOME to a folder that can`);
  }
}
