import fs from "node:fs";
import path from "node:path";
import { dump } from "js-yaml";
import { npmPackage } from "./tools.js";

/** Puts the description of a GitHub Enterprise Server release into a folder, and returns the file's name. */
export function githubSpec(folder, release, extension = "json") {
  // Later versions of the package drop old releases.
  const generated = path.join(npmPackage("@octokit/openapi", "24.0.0").folder, "generated");
  const text = fs.readFileSync(path.join(generated, `ghes-${release}.json`), "utf8");
  const name = `ghes-${release}.${extension}`;
  const content = extension === "json" ? text : dump(JSON.parse(text), { noRefs: true });
  fs.writeFileSync(path.join(folder, name), content);
  return name;
}
