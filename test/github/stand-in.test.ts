// The other tests prove little unless the stand-in can say no.
import { expect, test } from "vitest";
import { GitHub } from "../support/github/server.ts";

async function setUp() {
  const github = await GitHub.start();
  const repo = github.createRepo({ "a.txt": "a" });
  repo.propose({ "a.txt": "b" });
  const token = github.issueToken({ "pull-requests": "write" });
  const send = async (method: string, path: string, body?: object) => {
    const headers = { authorization: `token ${token}` };
    return (
      await fetch(`${github.apiUrl}/repos/acme/apis${path}`, { method, headers, body: JSON.stringify(body) })
    ).status;
  };
  return { github, repo, send };
}

test.each([
  ["an unknown path", "GET", "/pull/1", undefined],
  ["an unknown parameter", "GET", "/issues/1/comments?size=3", undefined],
  ["a parameter of the wrong type", "GET", "/pulls/one", undefined],
  ["a missing field", "POST", "/issues/1/comments", {}],
  ["an unknown field", "POST", "/issues/1/comments", { body: "x", text: "x" }],
])("records %s as a violation", async (_, method, path, body) => {
  const { github, send } = await setUp();

  expect(await send(method, path, body)).toBe(400);
  expect(github.violations.splice(0)).toHaveLength(1);
});

test("refuses git without a token, and without the permission", async () => {
  const { github, repo } = await setUp();
  const statusFor = async (token: string, service: string) => {
    const headers = { authorization: `basic ${btoa(`x-access-token:${token}`)}` };
    return (await fetch(`${repo.url}/info/refs?service=${service}`, { headers })).status;
  };
  const reader = github.issueToken({ contents: "read" });

  expect(await statusFor("wrong", "git-upload-pack")).toBe(401);
  expect(await statusFor(reader, "git-upload-pack")).toBe(200);
  expect(await statusFor(reader, "git-receive-pack")).toBe(403);
});

test("limits how fast content is made", async () => {
  const { send } = await setUp();

  const statuses = await Promise.all(
    Array.from({ length: 81 }, () => send("POST", "/issues/1/comments", { body: "x" })),
  );

  expect(statuses.filter((status) => status === 403)).toHaveLength(1);
});
