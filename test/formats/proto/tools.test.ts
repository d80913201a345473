import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { expect, test } from "vitest";
import { bufPlatform, bufVersion } from "../../../src/host/buf-release.ts";
import { findBuf } from "../../../src/host/buf.ts";
import { createHost } from "../../../src/host/node-host.ts";
import { listen } from "../../support/github/listen.ts";
import { type Files, Folder, Repo, testEnv } from "../../support/repo.ts";
import { check } from "../../support/run.ts";
import { changes, proto } from "./support.ts";

const realBuf = await findBuf(testEnv);
const git = execFileSync("which", ["git"], { encoding: "utf8" }).trim();
const theBreak = { a: ["FIELD_NO_DELETE old a/a.proto:3"] };
const pin = (version: string) => ({ tools: { buf: { version } } });
const container = (image: string) => ({ execution: { mode: "container", container_image: image } });

function brokenUnder(apx: object, files: Files = {}) {
  const before = proto("a.v1", "message Crate { string id = 1; }");
  const repo = new Repo({ "apx.yaml": apx, "a/a.proto": before, ...files });
  return repo.write({ "a/a.proto": proto("a.v1", "message Crate {}") });
}

/** A home with nothing but git on its PATH, so that no real engine can start, and a registry on loopback. */
class Machine extends Folder {
  readonly requests: string[] = [];
  registry = "";

  static async start(served: { claims?: string; integrity?: string } = {}) {
    const machine = new Machine({ log: "", "bin/.keep": "" });
    fs.symlinkSync(git, machine.path("bin/git"));
    machine.write({ "package/README.md": "buf", "package/bin/buf": machine.buf(served.claims ?? "1.50.0") });
    const archive = execFileSync("tar", ["-cz", "package"], { cwd: machine.dir });
    const { integrity = `sha512-${createHash("sha512").update(archive).digest("base64")}` } = served;
    const name = `buf-${bufPlatform()}`;
    const answers: Record<string, string | Buffer> = {
      [`/npm/@bufbuild%2f${name}`]: JSON.stringify({ versions: { "1.50.0": { dist: { integrity } } } }),
      [`/npm/@bufbuild/${name}/-/${name}-1.50.0.tgz`]: archive,
    };
    const origin = await listen(({ url = "" }, response) => {
      machine.requests.push(url);
      response.writeHead(url in answers ? 200 : 404).end(answers[url]);
    });
    machine.registry = `${origin}/npm/`;
    return machine;
  }

  /** The real buf, under another version number. */
  buf(version: string) {
    const log = `echo "${version} $1" >> "${this.path("log")}"`;
    return `#!/bin/sh\n${log}\n[ "$1" = --version ] && echo ${version} && exit\nexec "${realBuf}" "$@"\n`;
  }

  get log() {
    return fs.readFileSync(this.path("log"), "utf8");
  }

  host(env: Record<string, string> = {}) {
    const own = { HOME: this.dir, PATH: this.path("bin"), npm_config_registry: this.registry };
    return createHost({ env: { ...testEnv, ...own, ...env } });
  }

  /** Takes the arguments that docker takes, and runs the real buf on what the volumes would show it. */
  withEngine(name: string) {
    const script = `#!${process.execPath}
      const args = process.argv.slice(2);
      const end = args.indexOf("--");
      const [flags, [image, ...command]] = [args.slice(1, end), args.slice(end + 1)];
      require("fs").appendFileSync(${JSON.stringify(this.path("log"))}, args.join(" ") + "\\n");
      const values = (name) => flags.filter((it) => it.startsWith(name)).map((it) => it.slice(name.length));
      const isKnown = (flag) => /^--(rm|entrypoint=buf|workdir=.+|volume=.+:ro(,z)?|env=.+)$/.test(flag);
      if (args[0] !== "run" || !flags.every(isKnown) || image !== "example.com/buf:1") {
        console.error("Unable to find image " + image);
        process.exit(125);
      }
      const volumes = values("--volume=").map((volume) => volume.split(":"));
      const outside = (path) => {
        if (!path.startsWith("/")) return path;
        const [source, target] = volumes.find(([, mount]) => path.startsWith(mount));
        return source + path.slice(target.length);
      };
      const options = { cwd: outside(values("--workdir=")[0]), stdio: "inherit" };
      process.exitCode = require("child_process").spawnSync(${JSON.stringify(realBuf)}, command.map(outside), options).status;`;
    fs.writeFileSync(this.path(`bin/${name}`), script, { mode: 0o755 });
    return this;
  }
}

test("a pinned version that is at hand runs, with no download", async () => {
  const machine = await Machine.start();

  expect(changes(await check(brokenUnder(pin(`v${bufVersion}`)), {}, machine.host()))).toEqual(theBreak);
  expect(machine.requests).toEqual([]);
});

test("the baseline's pin is downloaded once, from the user's registry, and does all the work", async () => {
  const machine = await Machine.start();
  machine.write({ ".npmrc": `registry = ${machine.registry}\r\n` });
  const repo = brokenUnder(pin("v1.50.0")).write({ "apx.yaml": pin("v9.9.9") });

  for (let run = 0; run < 2; run++) {
    const report = await check(repo, {}, machine.host({ npm_config_registry: "" }));
    expect(changes(report)).toEqual(theBreak);
    expect(report.notices).toEqual([expect.stringContaining("`tools.buf.version` applies once merged")]);
  }
  expect(machine.requests).toHaveLength(2);
  expect(machine.log).toMatch(/1.50.0 build[^]*1.50.0 breaking[^]*1.50.0 lint/);
});

test.each([
  ["v1.49.0", {}, /1.49.0, which `tools.buf.version` pins.*lists no such version/],
  ["v1.50.0", { integrity: "sha512-AAAA" }, /wrong checksum.*was not run/],
  ["v1.50.0", { integrity: "sha1-AAAA" }, /no SHA-512/],
  ["v1.50.0", { claims: "1.51.0" }, /pins buf 1.50.0, and .* is 1.51.0/],
])("no other buf stands in for %s: %j", async (version, served, message) => {
  const machine = await Machine.start(served);

  expect(changes(await check(brokenUnder(pin(version)), {}, machine.host())).a).toMatch(message);
  expect(machine.log).not.toContain("build");
});

test.each([true, false])(
  ".apx-tools/buf starts only if repository code may run: %s",
  async (runsRepositoryCode) => {
    const machine = await Machine.start();
    const repo = brokenUnder(pin("v1.48.0"), { ".apx-tools/buf": machine.buf("1.48.0") });
    fs.chmodSync(repo.path(".apx-tools/buf"), 0o755);

    const report = await check(repo, {}, { ...machine.host(), runsRepositoryCode });

    expect(report.apis[0]?.status).toBe(runsRepositoryCode ? "failed" : "error");
    expect(machine.log).toMatch(runsRepositoryCode ? /1.48.0 breaking/ : /^$/);
  },
);

test.each(["docker", "podman"])(
  "%s runs buf in the baseline's image, and is not shown the token",
  async (engine) => {
    const machine = (await Machine.start()).withEngine(engine);
    const repo = brokenUnder(container("example.com/buf:1")).write({ "apx.yaml": container("other") });

    expect(changes(await check(repo, {}, machine.host({ BUF_TOKEN: "secret" })))).toEqual(theBreak);
    expect(machine.log).toMatch(/--env=BUF_TOKEN -- example.com\/buf:1 breaking \/api-steward\//);
    expect(machine.log).not.toMatch(/secret|\/repository/);
  },
);

test.each([
  [container("--privileged"), /`--privileged`, which is no image/],
  [container("missing"), /could not run buf in `missing`: Unable to find image/],
  [{ ...container("example.com/buf:1"), ...pin("v1.50.0") }, /pins buf 1.50.0, and the image .* has/],
])("%j is an error", async (apx, message) => {
  const machine = (await Machine.start()).withEngine("docker");

  expect(changes(await check(brokenUnder(apx), {}, machine.host())).a).toMatch(message);
  expect(machine.log).not.toMatch(/privileged|build/);
});

test("with no engine, buf does not run outside the container instead", async () => {
  const report = await check(brokenUnder(container("example.com/buf:1")), {}, (await Machine.start()).host());

  expect(changes(report).a).toMatch(/neither docker nor podman/);
});

test("where repository code may not run, no image does, and each check is listed as skipped", async () => {
  const machine = (await Machine.start()).withEngine("docker");
  const repo = brokenUnder({ ...container("example.com/buf:1"), policy: { forbidden_proto_options: ["x"] } });

  const [api] = (await check(repo, {}, { ...machine.host(), runsRepositoryCode: false })).apis;

  expect(api?.status).toBe("partial");
  expect(api?.skipped.map(({ check }) => check)).toEqual(["breaking", "policy", "lint"]);
  expect(machine.log).toBe("");
});
