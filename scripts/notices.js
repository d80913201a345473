// The licences of the libraries that are bundled into dist/, which most of them require to travel with it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** `inputs` are the files that esbuild read. */
export function noticesFor(inputs) {
  const folders = new Set(
    inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const notices = new Set([...folders].map((folder) => noticeOf(folder.replace(/^\(disabled\):/, ""))));
  return (
    ["api-steward's bundle holds code of these libraries.", ...[...notices].sort()].join(
      `\n\n${"=".repeat(80)}\n`,
    ) + "\n"
  );
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
  const credit = `The package has no licence file.${author ? ` Its author is ${author.name ?? author}.` : ""}`;
  const heading = `${name} ${version}${license ? ` (${license.type ?? license})` : ""}`;
  return [heading, ...(texts.length > 0 ? texts : [credit])].join("\n\n");
}
