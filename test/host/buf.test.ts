import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { findBuf } from "../../src/host/buf.ts";
import { Folder } from "../support/repo.ts";

function folderWithBuf() {
  const folder = new Folder({ "bin/buf": "#!/bin/sh\n" });
  fs.chmodSync(folder.path("bin/buf"), 0o755);
  return folder;
}

test("the installed binary comes before the one on PATH", async () => {
  const found = await findBuf({ PATH: folderWithBuf().path("bin") });
  expect(found).toMatch(/@bufbuild.buf-\w+-\w+.bin.buf/);
});

test("API_STEWARD_BUF comes first, and a wrong one is not passed over", async () => {
  const folder = folderWithBuf();
  expect(await findBuf({ API_STEWARD_BUF: folder.path("bin/buf") })).toBe(folder.path("bin/buf"));
  await expect(findBuf({ API_STEWARD_BUF: folder.path("bin") })).rejects.toThrow("is not a program");
});

test("a bundle with no node_modules looks on PATH, and else says what to do", () => {
  const folder = folderWithBuf();
  const contents = `import { findBuf } from "./src/host/buf.ts";
    console.log(await findBuf(process.env).catch((error) => error.message));`;
  const outfile = folder.path("find.mjs");
  buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, format: "esm", platform: "node", outfile });
  const run = (PATH: string) => String(execFileSync(process.execPath, [outfile], { env: { PATH } })).trim();
  expect(run(folder.path("bin"))).toBe(folder.path("bin/buf"));
  expect(run(folder.dir)).toMatch(/not found.*put buf on PATH/);
});
