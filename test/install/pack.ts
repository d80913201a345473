import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    tarball: string;
  }
}

/** The suite's one pack, which also builds dist/ for the tests that run it. */
export default function pack(project: TestProject) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "api-steward-pack-"));
  execFileSync("npm", ["pack", "--loglevel=error", "--pack-destination", folder], { stdio: "inherit" });
  project.provide("tarball", path.join(folder, fs.readdirSync(folder)[0]!));
  return () => fs.rmSync(folder, { recursive: true });
}
