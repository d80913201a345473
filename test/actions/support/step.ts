import fs from "node:fs";
import { expect } from "vitest";
import type { Report } from "../../../src/model/report.ts";

const limits = { annotationsALevel: 10, summaryBytes: 1024 * 1024 };

/** What the runner makes of a step that has ended. */
export function readStep(status: number, log: string, files: { output: string; summary: string }) {
  const summary = fs.readFileSync(files.summary, "utf8");
  expect(Buffer.byteLength(summary)).toBeLessThanOrEqual(limits.summaryBytes);
  const written = fs.readFileSync(files.output, "utf8").matchAll(/^(.+)<<(.+)\n([^]*?)\n\2$/gm);
  const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name!, value!]));
  const report: Report =
    outputs["report-file"] && JSON.parse(fs.readFileSync(outputs["report-file"], "utf8"));
  const commands = commandsIn(log);
  const shown = (level: string) =>
    commands.filter(({ name }) => name === level).slice(0, limits.annotationsALevel);
  return {
    status,
    log,
    summary,
    outputs,
    report,
    commands,
    errors: shown("error"),
    warnings: shown("warning"),
  };
}

function commandsIn(log: string) {
  const commands: { name: string; message: string; file?: string; line?: string }[] = [];
  let resume: string | undefined;
  for (const line of log.split("\n")) {
    const match = /^\s*::([^\s:]+) ?(.*?)::(.*)$/.exec(line) ?? /##\[(\S+?) ?(.*?)\](.*)$/.exec(line);
    if (!match) continue;
    const [, name = "", properties = "", message = ""] = match;
    if (resume !== undefined) resume = name === resume ? undefined : resume;
    else if (name === "stop-commands") resume = message;
    else {
      const pairs = properties
        .split(",")
        .filter(Boolean)
        .map((pair) => pair.split("=").map(unescape));
      commands.push({ ...Object.fromEntries(pairs), name, message: unescape(message) });
    }
  }
  return commands;
}

function unescape(text: string) {
  return text.replace(/%(0A|0D|25|2C|3A)/g, decodeURIComponent);
}
