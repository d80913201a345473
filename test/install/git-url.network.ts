import { pathToFileURL } from "node:url";
import { test } from "vitest";
import { copySource } from "../actions/support/tree.ts";
import { Repo } from "../support/repo.ts";
import { expectToWork, install } from "./support.ts";

test("a branch's git URL is built as it is installed", async () => {
  const source = new Repo();
  copySource(source.dir);
  source.commit();

  await expectToWork(await install(`git+${pathToFileURL(source.dir)}`));
});
