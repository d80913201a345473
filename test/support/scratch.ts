import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** One temporary folder for the whole run, since what a worker sets up outlives each test file. */
export default function scratch() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tests-"));
  process.env.TMPDIR = folder;
  return () => fs.rmSync(folder, { recursive: true, force: true });
}
