import fs from "node:fs";
import path from "node:path";
import { expect, inject, test } from "vitest";
import { projectRoot } from "../actions/support/tree.ts";
import { Folder } from "../support/repo.ts";
import { expectBotToWork, expectToWork, install, run } from "./support.ts";

test("the tarball works with install scripts off, and brings buf and nothing else", async () => {
  const project = await install(inject("tarball"), "--ignore-scripts");

  await expectToWork(project);

  const required = await run(project.dir, process.execPath, ["-p", 'typeof require("api-steward").check']);
  expect(required.stdout).toBe("function\n");
  const installed = fs.readdirSync(project.path("node_modules")).filter((name) => !name.startsWith("."));
  expect(installed).toEqual(["@bufbuild", "api-steward"]);

  // The image's last stage has only what the Dockerfile copies to it.
  const image = new Folder();
  const stage = fs
    .readFileSync(path.join(projectRoot, "Dockerfile"), "utf8")
    .split(/^FROM /m)
    .at(-1)!;
  for (const [, name = ""] of stage.matchAll(/ \/app\/(\S+)/g)) {
    const from = name.startsWith("node_modules") ? name : `node_modules/api-steward/${name}`;
    fs.renameSync(project.path(from), image.write({ "node_modules/.keep": "" }).path(name));
  }
  await expectBotToWork(image.path("dist/cli.js"));
});
