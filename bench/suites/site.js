// The site of many APIs, where every release is a commit that changes a schema.
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { timeAtMost } from "../lib/targets.js";
import { git, steward } from "../lib/tools.js";

const releasesAnApi = 5;
const signature = "Bench <bench@example.com> 1750000000 +0000";
const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;

const schemas = {
  openapi(name, parts) {
    const paths = parts.map(
      (part) => `  /${part}: { get: { responses: { "200": { description: Found } } } }\n`,
    );
    return [
      "api.yaml",
      `openapi: 3.0.3\ninfo: { title: Serves ${name}., version: "1" }\npaths:\n${paths.join("")}`,
    ];
  },
  proto(name, parts) {
    const fields = parts.map((part, index) => `  string ${part} = ${index + 1};\n`);
    return ["api.proto", `syntax = "proto3";\npackage ${name}.v1;\nmessage Thing {\n${fields.join("")}}\n`];
  },
};

function makeRepository(folder, format, apis) {
  const commands = [];
  for (let minor = 0; minor < releasesAnApi; minor++) {
    const parts = Array.from({ length: minor + 1 }, (_, index) => `part${index}`);
    for (let number = 0; number < apis; number++) {
      const id = `${format}/domain${number % 50}/api${number}/v1`;
      const [file, text] = schemas[format](`api${number}`, parts);
      commands.push(
        `commit refs/heads/main\nmark :1\ncommitter ${signature}\n${data("Release")}`,
        `M 644 inline ${id}/${file}\n${data(text)}`,
        `tag ${id}/v1.${minor}.0\nfrom :1\ntagger ${signature}\n${data("Release")}`,
      );
    }
  }
  fs.mkdirSync(folder);
  git(folder, "init", "--quiet", "--initial-branch=main");
  execFileSync("git", ["fast-import", "--quiet"], { cwd: folder, input: commands.join("") });
  git(folder, "pack-refs", "--all");
  git(folder, "reset", "--quiet", "--hard");
  return { cwd: folder, apis, page: `apis/${format}/domain0/api0/v1/index.html` };
}

function building(name, { cwd, apis, page }, ...flags) {
  const output = `${cwd}-site`;
  return {
    name,
    cwd,
    command: steward("catalog", "site", "--org", "acme", "--output", output, "--json", ...flags),
    prepare: () => fs.rmSync(output, { recursive: true, force: true }),
    result(stdout) {
      const { releases, skipped, files } = JSON.parse(stdout);
      const additions = fs.readFileSync(path.join(output, page), "utf8").split(">1 safe<").length - 1;
      if (releases !== apis * releasesAnApi || skipped.length > 0 || additions !== releasesAnApi - 1) {
        throw new Error(`${output} is wrong.`);
      }
      return `${files} files`;
    },
  };
}

export default function* comparisons(scratch) {
  const make = (format, apis) => makeRepository(path.join(scratch, `${format}-${apis}`), format, apis);
  const tenth = building("ours on a tenth", make("openapi", 100));
  yield {
    title: "1,000 OpenAPI APIs, 5,000 releases",
    ours: building("api-steward", make("openapi", 1000)),
    peers: [{ ...tenth, targets: [timeAtMost(10)] }],
  };
  const proto = make("proto", 20);
  yield {
    title: "20 protobuf APIs, 100 releases",
    ours: building("with --cache", proto, "--cache", path.join(scratch, "cache")),
    peers: [{ ...building("without", proto), targets: [timeAtMost(0.5)] }],
  };
}
