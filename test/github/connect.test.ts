import type { ServerResponse } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { listComments } from "../../src/github/comment.ts";
import { connect } from "../../src/github/connect.ts";
import { acceptedWhenMerged } from "../../src/github/release-requests.ts";
import { hasOpenUpgrades } from "../../src/github/upgrades/open.ts";
import { listen } from "../support/github/listen.ts";

type Answer = (response: ServerResponse) => unknown;

const json = { "content-type": "application/json" };
const comments = JSON.stringify([{ id: 1, body: "Hello", user: { login: "ana" } }]);
const refusal =
  (status: number, message: string, headers: object): Answer =>
  (response) =>
    response.writeHead(status, { ...json, ...headers }).end(JSON.stringify({ message }));

/** A GitHub that gives these answers, and then a list of comments. */
async function answering(...answers: Answer[]) {
  const times: number[] = [];
  const url = await listen((_, response) => {
    times.push(Date.now());
    (answers.shift() ?? (() => response.writeHead(200, json).end(comments)))(response);
  });
  return { times, repository: { octokit: connect("secret", url), owner: "acme", repo: "apis" } };
}

test.each([403, 429])(
  "a secondary rate limit, as %i, is waited out for as long as it asks",
  async (status) => {
    const { times, repository } = await answering(refusal(status, "Slow down", { "retry-after": 2 }));

    expect(await listComments(repository, 1)).toHaveLength(1);
    expect(times).toHaveLength(2);
    expect(times[1]! - times[0]!).toBeGreaterThan(1900);
  },
);

test("an hour's limit is neither waited for nor tried again, and no permission is blamed", async () => {
  const reset = { "x-ratelimit-remaining": 0, "x-ratelimit-reset": Math.floor(Date.now() / 1000) + 1800 };
  const { times, repository } = await answering(refusal(429, "API rate limit exceeded", reset));

  await expect(acceptedWhenMerged(repository, "a".repeat(40))).rejects.toThrow(
    /That is a rate limit: try again in (29|30) min\.$/,
  );
  expect(times).toHaveLength(1);
});

test("a rate limit that only its headers tell is not taken for a missing permission", async () => {
  const { repository } = await answering(refusal(403, "Slow down", { "retry-after": 600 }));

  await expect(hasOpenUpgrades(repository, "steward[bot]")).rejects.toThrow("Slow down");
});

test("the commit that merged a pull request is asked for in an API version that has it", async () => {
  const versions: unknown[] = [];
  const url: string = await listen(({ headers }, response) => {
    versions.push(headers["x-github-api-version"]);
    response.writeHead(200, { ...json, ...(versions.length === 1 && { link: `<${url}/2>; rel="next"` }) });
    response.end("[]");
  });

  await acceptedWhenMerged({ octokit: connect("secret", url), owner: "acme", repo: "apis" }, "a".repeat(40));
  expect(versions).toEqual(["2022-11-28", "2022-11-28"]);
});

test("a reply that is cut short is not taken for an empty list", async () => {
  const { repository } = await answering((response) =>
    response.writeHead(200, json).write(comments.slice(0, 9), () => response.destroy()),
  );

  expect(await listComments(repository, 1)).toHaveLength(1);
});

test("a request that timed out is tried again with a time limit of its own", async () => {
  const clock = new AbortController();
  const timeout = vi.spyOn(AbortSignal, "timeout").mockReturnValueOnce(clock.signal);
  onTestFinished(() => timeout.mockRestore());
  const { repository } = await answering(() => clock.abort(new DOMException("Too slow", "TimeoutError")));

  expect(await listComments(repository, 1)).toHaveLength(1);
});
