import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import net from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { findBuf } from "../../../src/host/buf.ts";
import { Folder, testEnv } from "../../support/repo.ts";
import { check } from "../../support/run.ts";
import { changes, edit, findings, proto } from "./support.ts";

/** A registry on loopback that hangs up on every call, and a cache of buf's that the test fills. */
async function registry() {
  let calls = 0;
  const server = net.createServer((socket) => {
    calls++;
    socket.destroy();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const name = `127.0.0.1:${(server.address() as net.AddressInfo).port}/acme/lib`;
  const cache = new Folder();
  const buf = await findBuf(testEnv);
  const env = { ...testEnv, BUF_CACHE_DIR: cache.dir };
  return {
    host: { env },
    calls: () => calls,
    /** Caches a policy of one lint rule, and returns its entry of buf.lock. */
    policy(rule: string) {
      const content = JSON.stringify({ lint: { use: [rule] }, breaking: {} });
      const digest = `o1:${createHash("shake256", { outputLength: 64 }).update(content).digest("hex")}`;
      const commit = "a".repeat(32);
      cache.write({ [`v3/policies/o1/${name}/${commit}.json`]: content });
      return { name, commit, digest };
    },
    config: `version: v2\ndeps: ["${name}"]\n`,
    /** Returns a buf.lock for one version of the module. */
    lock(digit: string, text: string, { cached = true } = {}) {
      const module = new Folder({ "buf.yaml": "version: v2\n", "lib/lib.proto": text });
      const graph = execFileSync(buf, ["dep", "graph", "--format=json"], { cwd: module.dir, env });
      const [{ digest }] = JSON.parse(String(graph));
      const commit = digit.repeat(32);
      const folder = `v3/modules/b5/${name}/${commit}`;
      if (cached) {
        cache.write({
          [`${folder}/module.yaml`]: "version: v1\nfiles_dir: files\n",
          [`${folder}/files/lib/lib.proto`]: text,
        });
      }
      return { version: "v2", deps: [{ name, commit, digest }] };
    },
  };
}

const money = (fields: string) => proto("lib", `message Money { ${fields} }`);
const user = proto(
  "a",
  'import "lib/lib.proto";',
  'import "google/type/date.proto";',
  "message M { lib.Money money = 1; google.type.Date date = 2; }",
);

test("a locked dependency comes from buf's cache, and its upgrade can break an API", async () => {
  const { host, config, lock, calls } = await registry();
  const report = await edit(
    { "buf.yaml": config, "buf.lock": lock("a", money("int64 units = 1;")), "a/a.proto": user },
    { "buf.lock": lock("b", money("")) },
    {},
    host,
  );
  expect(changes(report)).toEqual({ a: ["FIELD_NO_DELETE old a/a.proto:1"] });
  expect(calls()).toBe(0);
});

test("a registry that does not answer fails only the APIs that need it", async () => {
  const { host, config, lock, calls } = await registry();
  const dated = (field: string) => proto("b", 'import "google/type/date.proto";', `message M { ${field} }`);
  const report = await edit(
    {
      "buf.yaml": config,
      "buf.lock": lock("a", money(""), { cached: false }),
      "a/a.proto": user,
      "b/b.proto": dated("google.type.Date date = 1;"),
    },
    { "a/a.proto": `${user}// Edited.\n`, "b/b.proto": dated("") },
    {},
    host,
  );
  expect(changes(report)).toEqual({
    a: expect.stringMatching(/^buf.lock: buf could not get the locked dependencies/),
    b: ["FIELD_NO_DELETE old b/b.proto:4"],
  });
  expect(calls()).toBeGreaterThan(0);
});

test("a remote policy is the one that buf.lock pins, and runs beside a local one", async () => {
  const { host, policy, calls } = await registry();
  const remote = policy("MESSAGE_PASCAL_CASE");
  const folder = new Folder({
    "buf.yaml": {
      version: "v2",
      lint: { use: ["MINIMAL"] },
      policies: [{ policy: remote.name }, { policy: "ours.yaml" }],
    },
    "buf.lock": { version: "v2", policies: [remote] },
    "ours.yaml": "version: v2\nlint: {use: [FIELD_LOWER_SNAKE_CASE]}\n",
    "a/a.proto": proto("a", "message m {", "bool camelCase = 1;", "}"),
  });
  expect(findings(await check(folder, { command: "lint" }, host))).toEqual([
    "error MESSAGE_PASCAL_CASE a/a.proto:3",
    "error FIELD_LOWER_SNAKE_CASE a/a.proto:4",
  ]);
  expect(calls()).toBe(0);
});
