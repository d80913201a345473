import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import lockfile from "../../package-lock.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import { bufIntegrity, bufVersion } from "../../src/host/buf-release.ts";
import { findBuf } from "../../src/host/buf.ts";
import { pullRequest } from "../support/github/events.ts";
import { listen } from "../support/github/listen.ts";
import type { Files } from "../support/repo.ts";
import { api, hostApis, invoices, ledger } from "./support/apis.ts";
import { Job } from "./support/job.ts";
import { barePath } from "./support/tree.ts";

async function jobFor(change: Files) {
  const { github, repo } = await hostApis(ledger("id", "memo"));
  return Job.start(github, pullRequest(repo.propose(change)));
}

async function registry(status: number) {
  const requests: string[] = [];
  const url = await listen((request, response) => {
    requests.push(request.url!);
    response.writeHead(status).end("not buf");
  });
  return { requests, env: { npm_config_registry: `${url}/npm/` } };
}

test("the download is pinned to the version and the hashes of the lockfile", () => {
  const prefix = "node_modules/@bufbuild/buf-";
  const platforms = Object.entries<any>(lockfile.packages).filter(([name]) => name.startsWith(prefix));

  expect(bufVersion).toBe(manifest.dependencies["@bufbuild/buf"]);
  expect(bufIntegrity).toEqual(
    Object.fromEntries(platforms.map(([name, { integrity }]) => [name.slice(prefix.length), integrity])),
  );
});

test("buf on PATH is used", async () => {
  const { requests, env } = await registry(404);
  const PATH = [barePath, path.dirname(await findBuf({}))].join(path.delimiter);

  const step = await (await jobFor(ledger("id"))).step({ env: { ...env, PATH } });

  expect(step.outputs).toMatchObject({ ok: "false", breaking: "1" });
  expect(requests).toEqual([]);
});

test("nothing is downloaded where no protobuf API is touched", async () => {
  const { requests, env } = await registry(404);

  expect((await (await jobFor(api(invoices, "a", "b", "c", "d"))).step({ env })).status).toBe(0);
  expect(requests).toEqual([]);
});

test.each([
  ["a missing buf", 404, /not on PATH and could not be downloaded.*404.*put buf on PATH/],
  ["a bad checksum", 200, /wrong checksum.*was not run.*put buf on PATH/],
])("%s fails, with the cause and the cure", async (_, status, message) => {
  const { requests, env } = await registry(status);
  const job = await jobFor(ledger("id", "memo", "added"));

  const step = await job.step({ env });

  expect(step).toMatchObject({ status: 1, outputs: { ok: "false" } });
  expect(step.errors[0]?.message).toMatch(message);
  expect(requests).toEqual([expect.stringMatching(`^/npm/@bufbuild/(buf-.+)/-/\\1-${bufVersion}.tgz$`)]);
  expect(fs.existsSync(job.toolCache)).toBe(false);
});
