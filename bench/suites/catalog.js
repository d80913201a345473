// The catalog of many APIs, against the git command that only prints their tags.
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { timeAtMost, withinSeconds } from "../lib/targets.js";
import { git, steward } from "../lib/tools.js";

const releasesAnApi = 10;
const signature = "Bench <bench@example.com> 1750000000 +0000";
const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;

/** Half protobuf and half OpenAPI, with annotated tags of both shapes, packed as in a fresh clone. */
function makeRepository(folder, apis) {
  const [files, tags, owners] = [[], [], []];
  for (let number = 0; number < apis; number++) {
    const [domain, name] = [`domain${number % 50}`, `api${number}`];
    const family = `${number % 2 ? "proto" : "openapi"}/${domain}/${name}`;
    const [file, text] =
      number % 2
        ? [
            "api.proto",
            `syntax = "proto3";\n// Serves ${name}.\npackage ${domain}.${name}.v1;\nmessage A {}\n`,
          ]
        : ["api.yaml", `openapi: 3.0.3\ninfo:\n  title: Serves ${name}.\n  version: "1"\npaths: {}\n`];
    files.push(`M 644 inline ${family}/v1/${file}\n${data(text)}`);
    owners.push(`/${family}/ @acme/${domain}\n`);
    for (let minor = 0; minor < releasesAnApi; minor++) {
      const tag = `${family}${number % 3 ? "/v1" : ""}/v1.${minor}.0`;
      tags.push(`tag ${tag}\nfrom :1\ntagger ${signature}\n${data(`Release ${tag}\n\nLifecycle: stable\n`)}`);
    }
  }
  files.push(`M 644 inline CODEOWNERS\n${data(owners.join(""))}`);
  const commit = `commit refs/heads/main\nmark :1\ncommitter ${signature}\n${data("Add the APIs")}`;
  fs.mkdirSync(folder);
  git(folder, "init", "--quiet", "--initial-branch=main");
  execFileSync("git", ["fast-import", "--quiet"], {
    cwd: folder,
    input: [commit, ...files, ...tags].join(""),
  });
  git(folder, "pack-refs", "--all");
  git(folder, "reset", "--quiet", "--hard");
}

/** `edit` turns the catalog of an earlier run into the one to start from. Without it, there is none. */
function generating(name, cwd, apis, edit) {
  const [file, trace] = [path.join(cwd, "catalog/catalog.yaml"), `${cwd}.trace`];
  return {
    name,
    cwd,
    command: steward("catalog", "generate", "--json"),
    env: { GIT_TRACE: trace },
    prepare() {
      fs.writeFileSync(trace, "");
      if (edit) fs.writeFileSync(file, edit(fs.readFileSync(file, "utf8")));
      else fs.rmSync(file, { force: true });
    },
    result(stdout) {
      const latest = fs.readFileSync(file, "utf8").split(`latest_stable: v1.${releasesAnApi - 1}.0\n`);
      if (JSON.parse(stdout).apis !== apis || latest.length - 1 !== apis)
        throw new Error(`${file} is wrong.`);
      return `${fs.readFileSync(trace, "utf8").match(/built-in: git /g).length} git processes`;
    },
  };
}

export default function* comparisons(scratch) {
  const [small, large] = [path.join(scratch, "small"), path.join(scratch, "large")];
  const printing = (cwd, targets) => ({
    name: "git for-each-ref",
    cwd,
    command: ["git", "for-each-ref", "refs/tags"],
    targets,
  });
  const oneReleaseAgo = (text) => text.replace(/(?<=^ +(version|latest_stable): )v1\.9\.0$/m, "v1.8.0");

  makeRepository(small, 1000);
  for (const [title, edit] of [
    ["10,000 tags, 1,000 APIs: a first catalog", undefined],
    ["The same, one release later", oneReleaseAgo],
    ["The same, with comments to keep", (text) => `${oneReleaseAgo(text)}# Ask the platform team.\n`],
  ]) {
    const ours = generating("api-steward", small, 1000, edit);
    yield { title, ours, peers: [printing(small, [withinSeconds(1)])] };
  }

  makeRepository(large, 10_000);
  yield {
    title: "100,000 tags, 10,000 APIs: a first catalog",
    ours: generating("api-steward", large, 10_000),
    peers: [{ ...generating("ours on a tenth", small, 1000), targets: [timeAtMost(10)] }, printing(large)],
  };
}
