// The licences of the libraries that are bundled into dist/, which most of them require to travel with it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The part of each licence that is the same whoever grants it. */
const standardTerms = {
  "Apache-2.0": /Apache License\s+Version 2\.0, January 2004[^]*END OF TERMS AND CONDITIONS/,
  "BSD-3-Clause": /Redistribution and use[^]*Neither the name of the copyright holder[^]*?SUCH\s+DAMAGE\./,
  ISC: /Permission to use, copy[^]*?PERFORMANCE OF THIS SOFTWARE\./,
  MIT: /Permission is hereby granted[^]*?DEALINGS\s+IN\s+THE\s+SOFTWARE\./,
};

/** `inputs` are the files that esbuild read. */
export function noticesFor(inputs) {
  const sources = new Map();
  for (const file of inputs.filter((name) => !name.startsWith("(disabled):"))) {
    const [folder] = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file) ?? [];
    if (folder) sources.set(folder, [...(sources.get(folder) ?? []), file]);
  }
  const libraries = [...sources].map(([folder, files]) => ({ ...readLibrary(folder), files }));
  const notices = libraries.map((library) => {
    const { name, version, license, texts } = library;
    const heading = `${name} ${version}${license ? ` (${license})` : ""}`;
    return [heading, ...(texts.length > 0 ? texts : missingTexts(library, libraries))].join("\n\n");
  });
  const parts = ["api-steward's bundle holds code of these libraries.", ...[...new Set(notices)].sort()];
  return `${parts.join(`\n\n${"=".repeat(80)}\n`)}\n`;
}

function readLibrary(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
  return { name, version, license: license?.type ?? license, author: author?.name ?? author, texts };
}

/** For a package with no licence file: whom it credits, and the terms that it names, as another library has them. */
function missingTexts({ name, license = "no licence", author, files }, libraries) {
  const stated = files.flatMap((file) => readFileSync(file, "utf8").match(/Copyright \d{4}.*/g) ?? []);
  const credits = stated.length > 0 ? new Set(stated) : [`Copyright ${author ?? `the authors of ${name}`}`];
  const terms = license
    .replace(/[()]/g, "")
    .split(/ (?:AND|OR) /)
    .map((id) => {
      const texts = libraries.flatMap((other) => (other.license === id ? other.texts : []));
      const found = texts.map((text) => standardTerms[id]?.exec(text)?.[0]).find(Boolean);
      if (found) return found;
      throw new Error(`${name} has no licence file, and scripts/notices.js cannot find the terms of ${id}.`);
    });
  return [[...credits].join("\n"), ...terms];
}
