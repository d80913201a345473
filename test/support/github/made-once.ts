import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** A folder that all test files of a run share. `make` fills it, unless another file has. Nobody may change it. */
export function madeOnce(name: string, make: (folder: string) => void) {
  const folder = path.join(fs.realpathSync(os.tmpdir()), `api-steward-${name}`);
  if (fs.existsSync(folder)) return folder;
  const draft = fs.mkdtempSync(`${folder}-`);
  try {
    make(draft);
    fs.renameSync(draft, folder);
  } catch (error) {
    fs.rmSync(draft, { recursive: true, force: true });
    if (!fs.existsSync(folder)) throw error;
  }
  return folder;
}
