// Runs the suites in bench/suites/ and prints their figures as Markdown. See docs/performance.md.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { measureSideBySide } from "./lib/measure.js";
import { describeMachine, renderTable } from "./lib/table.js";

const folder = new URL("suites/", import.meta.url);
const known = fs.readdirSync(folder).flatMap((file) => /^(.+)\.js$/.exec(file)?.[1] ?? []);
const usage = `Usage: npm run bench -- [${known.join("|")}]... [--runs N] [--skip PEER]...`;

async function runSuite(name, options) {
  const { default: comparisons, table } = await import(new URL(`${name}.js`, folder));
  // Outside any repository, so that no tool finds this project's files or settings.
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "api-steward-bench-"));
  try {
    if (table) return console.log(`\n### ${name}\n\n${await table(scratch, options)}`);
    const results = [];
    for await (const comparison of comparisons(scratch)) {
      console.error(`${name}: ${comparison.title}`);
      results.push({ title: comparison.title, rows: measureSideBySide(comparison, scratch, options) });
    }
    console.log(`\n### ${name}\n\n${await renderTable(results)}`);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { runs: { type: "string", default: "5" }, skip: { type: "string", multiple: true } },
  });
  const options = { runs: Number(values.runs), skip: values.skip ?? [] };
  if (!/^[1-9]\d*$/.test(values.runs) || positionals.some((name) => !known.includes(name))) {
    throw new Error(usage);
  }
  console.log(describeMachine(options.runs));
  for (const name of positionals.length > 0 ? positionals : known) await runSuite(name, options);
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
