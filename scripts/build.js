// Bundles the CLI, the library, the bot and the actions into dist/. Chunks load on demand, so that a command
// pays only for the libraries that it uses. `--actions` builds those alone, from `buildDependencies` in package.json.
import { execFileSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { fuseCore } from "./fuse-core.js";
import { noticesFor } from "./notices.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const isActionsOnly = process.argv.includes("--actions");
const programs = {
  "chunks/cli": "src/cli/main.ts",
  index: "src/index.ts",
  "bot-worker": "bot/workers/main.ts",
};
const actions = (existsSync("actions") ? readdirSync("actions") : [])
  .map((name) => [`actions/${name}`, `actions/${name}/main.ts`])
  .filter(([, entry]) => existsSync(entry));

// Bundles what a module exports by default in place of its code, which reads a development dependency.
const evaluateNow = {
  name: "evaluate-now",
  setup({ onLoad }) {
    onLoad({ filter: /proto[\\/]buf[\\/]google-files\.ts$/ }, async ({ path }) => {
      const define = { "import.meta.url": JSON.stringify(import.meta.url) };
      const { code } = await transform(readFileSync(path), { loader: "ts", define });
      const { default: value } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
      return { contents: `export default ${JSON.stringify(value)};` };
    });
  },
};

// `import text from "./file?raw"`, as Vitest reads it.
const rawText = {
  name: "raw-text",
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]assets[\\/]/ }, ({ path, suffix }) =>
      suffix === "?raw" ? { contents: readFileSync(path), loader: "text" } : undefined,
    );
  },
};

const undiciOnDemand = {
  name: "undici-on-demand",
  setup({ onResolve }) {
    const path = fileURLToPath(new URL("undici-on-demand.js", import.meta.url));
    onResolve({ filter: /^undici$/ }, ({ importer }) =>
      /node_modules[\\/]@actions[\\/]/.test(importer) ? { path } : undefined,
    );
  },
};

// Bundled CommonJS libraries still call require() for Node's own modules.
const banner =
  'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);';

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { ...(!isActionsOnly && programs), ...Object.fromEntries(actions) },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  // BullMQ's native speed-up, which it does without.
  external: ["msgpackr-extract"],
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  // Its main file, which Spectral uses, hides its imports from a bundler.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  banner: { js: banner },
  plugins: [rawText, undiciOnDemand, evaluateNow],
  metafile: true,
  logLevel: "warning",
});
const bundled = [...Object.keys(metafile.inputs), "node_modules/google-proto-files/package.json"];
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", noticesFor(bundled));

if (!isActionsOnly) {
  await fuseCore(metafile.outputs, banner);
  copyFileSync("scripts/launch-cli.cjs", "dist/cli.cjs");
  writeFileSync("dist/cli.js", '#!/usr/bin/env node\nimport "./cli.cjs";\n');
  for (const program of ["dist/cli.cjs", "dist/cli.js"]) chmodSync(program, 0o755);
  execFileSync(process.execPath, ["scripts/keep-bytecode.js"], { stdio: ["ignore", "ignore", "inherit"] });
}
