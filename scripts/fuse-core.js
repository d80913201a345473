// Fuses the chunks that nearly every run needs into one script, dist/chunks/core.cjs. Node 20 cannot keep
// an ES module's bytecode, and loading some fifty of them took longer than checking a small spec.
// Each fused chunk is left as a module that passes on the script's exports, so the other chunks do not change.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";

/** These are fused, with all that they import statically. More would slow every command down. */
const coreModules = [
  "src/cli/main.ts",
  "src/formats/openapi/checker.ts",
  "src/report/json.ts",
  "src/report/text.ts",
  "src/schema/proof/verify.ts",
  "src/workspace/document/yaml.ts",
];

const folder = "dist/chunks";
const nameOf = (file) => `./${path.posix.basename(file)}`;
const table = (keys, call) => `{\n${keys.map((key) => `  "${key}": () => ${call}("${key}"),\n`).join("")}}`;

/** `outputs` is from esbuild's metafile, and `banner` what it put before each chunk. */
export async function fuseCore(outputs, banner) {
  const core = new Set(Object.keys(outputs).filter((file) => coreModules.includes(outputs[file].entryPoint)));
  for (const file of core) {
    for (const { path: next, kind, external } of outputs[file].imports) {
      if (kind === "import-statement" && !external) core.add(next);
    }
  }
  const names = [...core].map(nameOf);
  const others = new Set();
  const readChunk = ({ path: file }) => ({
    // A script that is made from bytecode cannot import, so it is given the means.
    contents: chunkText(file, banner).replace(/\bimport\("([^"]+)"/g, (call, name) => {
      if (names.includes(name)) return call;
      others.add(name);
      return `__others["${name}"](undefined`;
    }),
  });
  const { outputFiles } = await build({
    stdin: { contents: `module.exports = ${table(names, "require")};`, resolveDir: folder },
    write: false,
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: "none",
    bundle: true,
    platform: "node",
    target: "node20.19",
    define: { "import.meta.url": "__here.url" },
    plugins: [{ name: "chunks", setup: ({ onLoad }) => onLoad({ filter: /\.js$/ }, readChunk) }],
    logLevel: "warning",
  });
  // It serves both as a CommonJS module and as a script whose value is the function.
  const script = `"use strict";
(typeof module === "object" ? module : {}).exports = (require, __others, __here) => {
const module = {};
${outputFiles[0].text}return module.exports;
};
`;
  // The launcher reads it as Latin-1, which is the quickest. Only a pattern can still hold more than ASCII.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(`${folder}/core.cjs`, script.replace(/[\x80-\uffff]/g, escape));

  writeFileSync(`${folder}/link.cjs`, linkText([...others]));
  for (const file of core) {
    const exported = `export const { ${outputs[file].exports.join(", ")} } = link.open()["${nameOf(file)}"]();`;
    writeFileSync(file, `import link from "./link.cjs";\n${exported}\n`);
  }
}

function chunkText(file, banner) {
  const text = readFileSync(file, "utf8");
  // Such a module's exports are set late, and those of the module left in its place are set once.
  if (/= __esm\(/.test(text))
    throw new Error(`${file} cannot be fused: it holds an ES module that is require()d.`);
  return text.replace(banner, "");
}

/** The module that holds the one instance of the script, and does for it what a script cannot. */
function linkText(others) {
  return `const others = ${table(others, "import")};
const here = { get url() { return require("node:url").pathToFileURL(__filename).href; } };
// Many runs never use these two, which are slow to load. The bundler's copy of a module keeps its prototype.
const slow = ["node:child_process", "node:crypto"];
const load = (name) =>
  slow.includes(name) ? Object.create(new Proxy({}, { get: (_, key) => require(name)[key] })) : require(name);
let chunks;
exports.open = (core) => (chunks ??= (core ?? require("./core.cjs"))(load, others, here));
`;
}
