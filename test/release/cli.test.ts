import { expect, test } from "vitest";
import { applyRelease } from "../../src/release/apply.ts";
import { originOf } from "../../src/release/origin.ts";
import { planRelease } from "../../src/release/prepare.ts";
import { Git } from "../../src/workspace/git.ts";
import { GitHub } from "../support/github/server.ts";
import { Repo, testEnv } from "../support/repo.ts";
import { cli, testHost } from "../support/run.ts";
import { file, id, messageOf, order, outcome, prepare, released } from "./support.ts";

function cloneOf(origin: Repo) {
  const clone = new Repo();
  clone.git("remote", "add", "origin", origin.dir);
  clone.git("pull", "origin", "main");
  return clone;
}

test("the command line tags in the clone, and with --push pushes and publishes", async () => {
  const github = await GitHub.start();
  const hosted = github.createRepo({ [file]: order() });
  const token = github.issueToken({ contents: "write" });
  const repo = cloneOf(hosted);
  repo.git("remote", "set-url", "origin", hosted.url);
  repo.git("config", "http.extraheader", `Authorization: basic ${btoa(`x:${token}`)}`);
  const run = (command: string) =>
    cli(repo, command.split(" "), { GITHUB_SERVER_URL: github.url, GITHUB_TOKEN: token });

  const local = await run(`release prepare ${id} --version 1.0.0-beta.1 --lifecycle preview`);
  expect(local).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`Tagged ${id}/v1.0.0-beta.1 (beta).`),
  });
  expect(hosted.git("tag")).toBe("");

  const tags = [`${id}/v1.0.0-beta.1`, `${id}/v1.0.0`];
  const pushed = await run(`release promote ${id} --target-lifecycle stable --push --json`);
  expect(pushed.json()).toMatchObject({ ok: true, pushed: tags });
  expect(hosted.releases).toMatchObject(
    tags.map((tag_name, index) => ({ tag_name, prerelease: index === 0 })),
  );

  expect((await run("release history")).stdout).toMatch(
    /v1\.0\.0 +\S+ +stable.*\n.*v1\.0\.0-beta\.1 +\S+ +beta/,
  );
  const refused = await run("--json release promote --to beta");
  expect([refused.code, refused.json().ok]).toEqual([1, false]);
});

test("where another run takes the tag first, that tag stands and this run takes the next", async () => {
  const origin = released();
  const earlier = origin.commit({ [file]: order(["a", "b", "c"]) });
  const later = origin.commit({ [file]: order(["a", "b", "c", "d"]) });
  const repo = cloneOf(origin);
  const git = new Git(repo.dir, testEnv);
  const makePlan = async () => {
    const plan = await planRelease({ cwd: repo.dir }, testHost());
    if (!origin.git("tag", "--list", `${id}/v1.1.0`))
      origin.git("tag", "-m", "Theirs", `${id}/v1.1.0`, earlier);
    return plan;
  };
  const destination = { git, origin: await originOf(git) };
  expect(await outcome(applyRelease(makePlan, destination))).toBe(`${id}/v1.2.0`);
  expect(origin.git("rev-parse", `${id}/v1.1.0^{}`, `${id}/v1.2.0^{}`)).toBe(`${earlier}\n${later}`);

  repo.commit({ [file]: order(["a", "b", "c", "d", "e"]) });
  await expect(applyRelease(makePlan, destination)).rejects.toThrow("is on no branch of origin");
});

function push(repo: Repo) {
  const git = new Git(repo.dir, testEnv);
  const makePlan = () => planRelease({ cwd: repo.dir }, testHost());
  return originOf(git).then((origin) => applyRelease(makePlan, { git, origin }));
}

test("an unpushed tag of ours gives way to origin's, and other tags that differ are left alone", async () => {
  const origin = released().tag("nightly");
  origin.commit({ [file]: order(["a", "b", "c"]) });
  const repo = cloneOf(origin);
  repo.git("fetch", "--tags");
  await prepare(repo);
  origin.tag(`${id}/v1.1.0`, "Theirs").git("tag", "--force", "nightly");

  expect(await outcome(push(repo))).toBe(`unchanged: Nothing has changed since ${id}/v1.1.0.`);
  expect(messageOf(repo, `${id}/v1.1.0`)).toBe("Theirs");

  repo.git("tag", "--force", `${id}/v1.0.0`);
  await expect(push(repo)).rejects.toThrow(`The tag ${id}/v1.0.0 is not the same here as on origin`);
});

test("an earlier run's tag does not carry an unpushed commit to origin", async () => {
  const origin = released();
  const repo = cloneOf(origin);
  repo.git("fetch", "--tags");
  repo.commit({ [file]: order(["a", "b", "c"]) });
  await prepare(repo);

  await expect(push(repo)).rejects.toThrow(`run \`git tag --delete ${id}/v1.1.0\``);
  expect(origin.git("tag")).toBe(`${id}/v1.0.0`);
});
