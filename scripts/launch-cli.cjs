#!/usr/bin/env node
// Becomes dist/cli.cjs. It starts the command line from the bytecode that the build kept, where that was made
// by this very Node, and else from the source. As CommonJS it spares Node the start of its module loader.
const fs = process.getBuiltinModule("node:fs");
const { join } = process.getBuiltinModule("node:path");
const { Script } = process.getBuiltinModule("node:vm");

const file = join(__dirname, "chunks", "core.cjs");
const bytecode = `${file}.${process.version}-${process.platform}-${process.arch}.bin`;

const script = new Script(fs.readFileSync(file).toString("latin1"), {
  filename: file,
  cachedData: fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined,
});
// The build asks for this, in a process of its own, after a run that has compiled what a check needs.
process.once("api-steward:keep-bytecode", () => fs.writeFileSync(bytecode, script.createCachedData()));

module.require("./chunks/link.cjs").open(script.runInThisContext())["./cli.js"]();
