// How the cost grows with the repository and with the spec, and what is added to buf's.
import { createRequire } from "node:module";
import path from "node:path";
import { dump } from "js-yaml";
import { denseSpec, treeSpec } from "../lib/made-specs.js";
import { memoryAtMost, timeAtMost, withinSeconds } from "../lib/targets.js";
import { expectBreaks, git, steward, writeFiles } from "../lib/tools.js";

export default function* comparisons(scratch) {
  yield {
    title: "`check`, one API changed",
    ours: checkAmong(scratch, 1000),
    peers: [{ ...checkAmong(scratch, 10), targets: [timeAtMost(2)] }],
  };
  const timeAndMemory = [timeAtMost(12), memoryAtMost(12)];
  yield {
    title: "`breaking`, ten times the spec",
    ours: breakingIn(scratch, treeSpec, 20_000, 200),
    peers: [{ ...breakingIn(scratch, treeSpec, 2000, 20), targets: timeAndMemory }],
  };
  yield {
    title: "The same, all schemas connected",
    ours: breakingIn(scratch, denseSpec, 600, 1),
    peers: [{ ...breakingIn(scratch, denseSpec, 60, 1), targets: timeAndMemory }],
  };
  yield protobuf(scratch);
}

function repository(folder, files, edits) {
  writeFiles(folder, files);
  git(folder, "init", "--quiet", "--initial-branch=main");
  git(folder, "add", "--all");
  git(folder, "commit", "--quiet", "--message", "Add the APIs");
  git(folder, "switch", "--quiet", "--create", "feature");
  writeFiles(folder, edits);
  git(folder, "commit", "--quiet", "--all", "--message", "Break one");
  return folder;
}

function checkAmong(scratch, count) {
  const fileOf = (index) => `openapi/team${index % 20}/service${index}/v1/openapi.yaml`;
  const [before, after] = [false, true].map((isNew) => dump(treeSpec(10, isNew), { noRefs: true }));
  const files = Object.fromEntries(Array.from({ length: count }, (_, index) => [fileOf(index), before]));
  return {
    name: `${count.toLocaleString("en")} APIs`,
    cwd: repository(path.join(scratch, `apis-${count}`), files, { [fileOf(0)]: after }),
    command: steward("check", "--json"),
    exits: 1,
    result: expectBreaks(1),
  };
}

function breakingIn(scratch, make, count, breaks) {
  const cwd = path.join(scratch, `${make.name}-${count}`);
  const [before, after] = [false, true].map((isNew) => JSON.stringify(make(count, isNew), null, 2));
  writeFiles(cwd, { "old.json": before, "new.json": after });
  return {
    name: `${count.toLocaleString("en")} schemas (${(after.length / 1e6).toFixed(1)} MB)`,
    cwd,
    command: steward("breaking", "new.json", "--against", "./old.json", "--json"),
    exits: 1,
    result: expectBreaks(breaks),
  };
}

function protoFile(index, firstType) {
  const fields = Array.from({ length: 9 }, (_, field) => `  string text_${field} = ${field + 2};\n`).join("");
  const message = (_, number) =>
    `message Thing${index}x${number} {\n  ${number === 0 ? firstType : "string"} id = 1;\n${fields}}\n`;
  return `syntax = "proto3";\n\npackage acme.things.v1;\n\n${Array.from({ length: 10 }, message).join("\n")}`;
}

function protobuf(scratch) {
  const fileOf = (index) => `acme/things/v1/things${index}.proto`;
  const files = Array.from({ length: 50 }, (_, index) => [fileOf(index), protoFile(index, "string")]);
  const cwd = repository(
    path.join(scratch, "proto"),
    { "buf.yaml": "version: v2\n", ...Object.fromEntries(files) },
    { [fileOf(0)]: protoFile(0, "int64") },
  );
  // The binary itself: the package's `buf` command would start Node first.
  const arch = process.platform === "linux" && process.arch === "arm64" ? "aarch64" : process.arch;
  const buf = createRequire(import.meta.url).resolve(`@bufbuild/buf-${process.platform}-${arch}/bin/buf`);
  return {
    title: "Protobuf `breaking`, 500 messages",
    ours: {
      name: "api-steward",
      cwd,
      command: steward("breaking", "--against", "main", "--json"),
      exits: 1,
      result: expectBreaks(1),
    },
    peers: [
      {
        name: "Bare buf",
        cwd,
        command: [buf, "breaking", "--against", ".git#branch=main"],
        exits: 100,
        targets: [withinSeconds(0.4)],
      },
    ],
  };
}
