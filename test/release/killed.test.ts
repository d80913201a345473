import fs from "node:fs";
import { expect, test } from "vitest";
import { catalogFile, generate } from "../catalog/generate/support.ts";
import { catalogOf, site } from "../catalog/site/support.ts";
import { GitHub } from "../support/github/server.ts";
import { killedAt } from "../support/kill.ts";
import { Folder, Repo } from "../support/repo.ts";
import { cli } from "../support/run.ts";
import { file, id, order, released } from "./support.ts";

test("a release that is killed once it has tagged, and again once it has pushed, is finished by the next", async () => {
  const github = await GitHub.start();
  const hosted = github.createRepo({ [file]: order(), [file.replace("order/", "cart/")]: order() });
  const token = github.issueToken({ contents: "write" });
  const repo = new Repo();
  repo.git("remote", "add", "origin", hosted.url);
  repo.git("config", "http.extraheader", `Authorization: basic ${btoa(`x:${token}`)}`);
  repo.git("fetch", hosted.dir, "main:refs/remotes/origin/main");
  repo.git("reset", "--hard", "origin/main");
  const [args, env] = [
    ["release", "prepare", "--push"],
    { GITHUB_SERVER_URL: github.url, GITHUB_TOKEN: token },
  ];

  for (const step of [/ tag --annotate /, / push /])
    expect(await killedAt([step], repo, args, env)).toBe(true);

  expect((await cli(repo, args, env)).code).toBe(0);
  const tags = ["jsonschema/shop/cart/v1/v1.0.0", `${id}/v1.0.0`];
  expect(hosted.git("tag").split("\n")).toEqual(tags);
  expect(hosted.releases.map(({ tag_name }) => tag_name)).toEqual(tags);
});

test("a submission that is killed once it has pushed gets its pull request from the next", async () => {
  const github = await GitHub.start();
  const canonical = github.createRepo({ "README.md": "" });
  const GITHUB_TOKEN = github.issueToken({ contents: "write", "pull-requests": "write" });
  const app = new Repo({ [file]: order() });
  const args = ["release", "submit", "--canonical-repo", "acme/apis"];
  const env = { GITHUB_SERVER_URL: github.url, GITHUB_TOKEN, TMPDIR: new Folder().dir };

  expect(await killedAt([/ push /], app, args, env)).toBe(true);

  expect([(await cli(app, args, env)).code, canonical.pulls.length]).toEqual([0, 1]);
});

test("a catalog that is killed half written is the old one", async () => {
  const repo = released();
  const { text } = await generate(repo);

  expect(await killedAt([/^write /], repo.tag(`${id}/v1.0.1`), ["catalog", "generate"])).toBe(true);

  expect(fs.readFileSync(repo.path(catalogFile), "utf8")).toBe(text);
});

test.each([
  ["first draft", /draft$/, 1],
  ["list", /-site$/, 1],
  ["first page", /draft$/, 2],
])("a site that is killed in its %s is finished by the next run", async (_, step, count) => {
  const [whole, folder] = [await site(catalogOf([{ id }])), catalogOf([{ id }])];

  expect(await killedAt([step, count], folder, ["catalog", "site"])).toBe(true);

  const again = await site(folder);
  expect(again.list().map(again.read)).toEqual(whole.list().map(whole.read));
  expect(fs.readdirSync(again.output)).toEqual(fs.readdirSync(whole.output));
});
