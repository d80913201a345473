import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that holds `app.yml` and `dist/`, wherever the bundler has put this code. */
export function packageRoot(): string {
  let folder = path.dirname(fileURLToPath(import.meta.url));
  while (!fs.existsSync(path.join(folder, "app.yml")) && folder !== path.dirname(folder))
    folder = path.dirname(folder);
  return folder;
}
