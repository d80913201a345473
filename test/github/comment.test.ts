import { getOctokit } from "@actions/github";
import { retry } from "@octokit/plugin-retry";
import { expect, test } from "vitest";
import { ensureComment, listComments, maxCommentLength } from "../../src/github/comment.ts";
import { commentMarker } from "../../src/github/marker.ts";
import { GitHub } from "../support/github/server.ts";

async function setUp() {
  const github = await GitHub.start();
  const pull = github.createRepo({ "a.txt": "a" }).propose({ "a.txt": "b" });
  const token = github.issueToken({ "pull-requests": "write" }, "us[bot]");
  const repository = {
    octokit: getOctokit(token, { baseUrl: github.apiUrl }, retry),
    owner: "acme",
    repo: "apis",
  };
  const wanted = {
    pullRequest: 1,
    isCurrent: async () => true,
    key: "key",
    create: true,
    isOurs: (login: string) => login === "us[bot]",
  };
  const ensure = async (text: string, others = {}) =>
    ensureComment(repository, await listComments(repository, 1), { ...wanted, text, ...others });
  return { github, pull, ensure };
}

test("names what it did", async () => {
  const { pull, ensure } = await setUp();

  expect(await ensure("one", { create: false })).toBe("absent");
  expect(await ensure("one")).toBe("created");
  expect(await ensure("one\n")).toBe("unchanged");
  expect(await ensure("two", { create: false })).toBe("updated");
  expect(await ensure("three", { isCurrent: async () => false })).toBe("superseded");
  expect(pull.comments.map(({ body }) => body)).toEqual(["<!-- api-steward comment: key -->\ntwo"]);
});

test("removes the twin that a race left", async () => {
  const { pull, ensure } = await setUp();
  const first = pull.comment("us[bot]", `${commentMarker("key")}\ntext`);
  pull.comment("us[bot]", `${commentMarker("key")}\nother`);

  expect(await ensure("text")).toBe("updated");
  expect(pull.comments).toEqual([first]);
});

test("does not post again after an error, as the first may have gone through", async () => {
  const { github, ensure } = await setUp();
  github.failOnce("issues/create-comment", 502);

  await expect(ensure("text")).rejects.toMatchObject({ status: 502 });
});

test("the longest text fits with its marker", async () => {
  const { ensure } = await setUp();

  expect(await ensure("x".repeat(maxCommentLength))).toBe("created");
  await expect(ensure("x".repeat(65_536))).rejects.toMatchObject({ status: 422 });
});
