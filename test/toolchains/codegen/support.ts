import { execFile } from "node:child_process";
import http from "node:http";
import type { AddressInfo } from "node:net";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { Folder, testEnv } from "../../support/repo.ts";

const root = path.resolve(import.meta.dirname, "../../..");

/** Runs programs with the machine's own registries. No request for an API leaves loopback. */
export function shell(extra: Record<string, string> = {}) {
  const home = new Folder();
  const env = {
    API_STEWARD_TOOLS: home.path("tools"),
    ...process.env,
    ...testEnv,
    ...{
      HOME: os.homedir(),
      API_STEWARD_CACHE: home.path("cache"),
      GITHUB_SERVER_URL: "http://127.0.0.1:9",
      CI: "true",
    },
    ...{ GOPRIVATE: "github.com/acme", GIT_ALLOW_PROTOCOL: "file", GOTOOLCHAIN: "local", CGO_ENABLED: "0" },
    ...{
      MAVEN_OPTS: `${process.env.MAVEN_OPTS ?? ""} -XX:TieredStopAtLevel=1 -XX:+UseSerialGC`,
      VIRTUAL_ENV: "",
      CONDA_PREFIX: "",
    },
    ...extra,
  };
  const run = ({ dir }: { dir: string }, program: string, ...args: string[]) =>
    new Promise<string>((resolve, reject) =>
      execFile(program, args, { cwd: dir, env, maxBuffer: 1 << 28 }, (error, stdout) =>
        error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout.trim()),
      ),
    );
  return {
    env,
    run,
    steward: (place: { dir: string }, ...args: string[]) =>
      run(place, process.execPath, `${root}/dist/cli.js`, ...args),
    /** Checks and runs main.mts. */
    async typescript(place: Folder, ...args: string[]) {
      await run(
        place,
        process.execPath,
        `${root}/node_modules/typescript/bin/tsc`,
        "--strict",
        "--module",
        "nodenext",
        "--skipDefaultLibCheck",
        "main.mts",
      );
      return run(place, process.execPath, "main.mjs", ...args);
    },
    /** Runs Main.java against these artifacts, as Maven resolves them. */
    async java(place: Folder, artifacts: string[], ...args: string[]) {
      const dependencies = artifacts.map((artifact) =>
        artifact.replace(
          /(.*):(.*):(.*)/,
          "<dependency><groupId>$1</groupId><artifactId>$2</artifactId><version>$3</version></dependency>",
        ),
      );
      place.write({
        "pom.xml": `<project><modelVersion>4.0.0</modelVersion><groupId>test</groupId><artifactId>app</artifactId><version>1</version>
<dependencies>${dependencies.join("")}</dependencies></project>`,
      });
      await run(
        place,
        "mvn",
        "--batch-mode",
        "--quiet",
        "dependency:copy-dependencies",
        "-DoutputDirectory=lib",
      );
      return run(place, "java", "-XX:TieredStopAtLevel=1", "--class-path", "lib/*", "Main.java", ...args);
    },
  };
}

export async function serve(listener: http.RequestListener) {
  const server = http.createServer(listener);
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Answers with an invoice whose id is the request. */
export const serveInvoices = () =>
  serve(({ method, url }, response) =>
    response.setHeader("content-type", "application/json").end(JSON.stringify({ id: `${method} ${url}` })),
  );

/** Lets every part end before a failure removes their folders. */
export async function sideBySide(...parts: (() => Promise<void>)[]) {
  const failures = (await Promise.allSettled(parts.map((part) => part()))).flatMap((result) =>
    result.status === "rejected" ? [result.reason] : [],
  );
  if (failures.length > 0) throw failures.length === 1 ? failures[0] : new Error(failures.join("\n\n"));
}
