import { spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { createGunzip } from "node:zlib";
import { testEnv } from "../repo.ts";

/** The token in a git request. Like GitHub, this takes only one Authorization header. */
export function gitTokenOf(request: IncomingMessage) {
  const [header = "", ...others] = request.headersDistinct.authorization ?? [];
  if (others.length > 0) return undefined;
  return Buffer.from(header.replace(/^basic /i, ""), "base64")
    .toString()
    .split(":")[1];
}

/** Answers a smart HTTP request with git's own server. `path` is the part after the repository's name. */
export async function serveGit(
  folder: string,
  path: string,
  url: URL,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const isFetch = url.href.endsWith("git-upload-pack") && request.headers["git-protocol"] === "version=2";
  if (isFetch) return serveFetch(folder, request, response);
  const backend = spawn("git", ["http-backend"], {
    stdio: ["pipe", "pipe", "ignore"],
    env: {
      ...testEnv,
      GIT_PROJECT_ROOT: folder,
      GIT_HTTP_EXPORT_ALL: "1",
      PATH_INFO: `/.git/${path}`,
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: request.method,
      REMOTE_USER: "token",
      CONTENT_TYPE: request.headers["content-type"],
      HTTP_CONTENT_ENCODING: request.headers["content-encoding"],
      GIT_PROTOCOL: request.headers["git-protocol"] as string | undefined,
    },
  });
  request.pipe(backend.stdin.on("error", () => undefined));
  const output = await buffer(backend.stdout);
  const end = output.indexOf("\r\n\r\n");
  const lines = output.subarray(0, end).toString().split("\r\n");
  const { Status: status = "200", ...headers } = Object.fromEntries(lines.map((line) => line.split(": ")));
  response.writeHead(parseInt(status), headers).end(output.subarray(end + 4));
}

/** A fetch's first answer names no ref, and so is the same for all repositories that are configured alike. */
const capabilities = new Map<string, Buffer>();

/** As http-backend would, in a quarter of the processes. Most of the tests' requests are fetches. */
async function serveFetch(folder: string, request: IncomingMessage, response: ServerResponse) {
  const uploadPack = (...flags: string[]) => {
    const env = { ...testEnv, GIT_PROTOCOL: "version=2" };
    const args = ["upload-pack", "--strict", "--stateless-rpc", ...flags, `${folder}/.git`];
    const { stdin, stdout } = spawn("git", args, { env, stdio: ["pipe", "pipe", "ignore"] });
    const sent = request.headers["content-encoding"] === "gzip" ? request.pipe(createGunzip()) : request;
    sent.pipe(stdin.on("error", () => undefined));
    return buffer(stdout);
  };
  const isFirst = request.method === "GET";
  const config = await readFile(`${folder}/.git/config`, "utf8").catch(() => "");
  if (isFirst && !capabilities.get(config)?.length)
    capabilities.set(config, await uploadPack("--advertise-refs"));
  const answer = isFirst ? capabilities.get(config)! : await uploadPack();
  const type = `application/x-git-upload-pack-${isFirst ? "advertisement" : "result"}`;
  response.writeHead(answer.length > 0 || !isFirst ? 200 : 404, { "content-type": type }).end(answer);
}
