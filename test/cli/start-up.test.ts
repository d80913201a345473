import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";

const project = path.resolve(import.meta.dirname, "../..");
const copy = fs.mkdtempSync(path.join(os.tmpdir(), "api-steward-"));
afterAll(() => fs.rmSync(copy, { recursive: true }));

const chunks = path.join(project, "dist/chunks");
const bytecode = fs.readdirSync(chunks).find((name) => name.endsWith(".bin"))!;

test("V8 takes the bytecode that the build kept", () => {
  const check = `const read = require("fs").readFileSync;
    new (require("vm").Script)(read("core.cjs", "latin1"), { cachedData: read("${bytecode}") }).cachedDataRejected + ""`;
  expect(execFileSync(process.execPath, ["-p", check], { cwd: chunks, encoding: "utf8" })).toBe("false\n");
});

test("the command gives the same report with its bytecode, with another V8's, and with none", () => {
  for (const file of ["cli.cjs", "chunks/core.cjs", "chunks/link.cjs", `chunks/${bytecode}`]) {
    fs.cpSync(path.join(project, "dist", file), path.join(copy, file));
  }
  const spec = fs.readFileSync(
    path.join(project, "examples/openapi/billing/invoices/v1/invoices.yaml"),
    "utf8",
  );
  fs.writeFileSync(path.join(copy, "old.yaml"), spec);
  fs.writeFileSync(path.join(copy, "new.yaml"), spec.replace("[id, amount]", "[id, amount, currency]"));
  const run = (...flags: string[]) =>
    execFileSync(process.execPath, [...flags, "cli.cjs", "diff", "new.yaml", "--against", "./old.yaml"], {
      cwd: copy,
      encoding: "utf8",
    });

  const report = run();
  expect(report).toContain('{"amount":1250}');
  expect(run("--no-opt")).toBe(report);
  fs.rmSync(path.join(copy, "chunks", bytecode));
  expect(run()).toBe(report);
});
