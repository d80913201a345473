// scripts/build.js runs this module and bundles its result, so that google-proto-files is needed only to build.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const root = dirname(createRequire(import.meta.url).resolve("google-proto-files/package.json"));
const folders = ["api", "type", "rpc", "rpc/context", "longrunning", "iam/v1"];

/** Google's common .proto files (Apache-2.0, each with its notice), by import name. */
const googleFiles: Readonly<Record<string, string>> = Object.fromEntries(
  folders
    .flatMap((folder) => readdirSync(join(root, "google", folder)).map((name) => `google/${folder}/${name}`))
    .filter((name) => name.endsWith(".proto"))
    .map((name) => [name, readFileSync(join(root, name), "utf8")]),
);

export default googleFiles;
