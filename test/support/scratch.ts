import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** One temporary folder for the whole run, so that nothing is left behind. */
export default function scratch() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tests-"));
  process.env.TMPDIR = folder;
  return () => fs.rmSync(folder, { recursive: true, force: true });
}
