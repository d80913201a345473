// What the first release leaves in Redis. Add samples, and never edit one.
import { expect, test } from "vitest";
import { Followers } from "../../bot/consumers/followers.ts";
import { Index } from "../../bot/consumers/index.ts";
import { memoryTable } from "../../bot/consumers/table.ts";
import { jobKinds } from "../../bot/jobs/registry.ts";

const place = {
  installation: 7,
  id: 42,
  owner: "acme",
  repo: "shop",
  cloneUrl: "http://127.0.0.1:9/acme/shop.git",
};
const [head, base] = ["a".repeat(40), "b".repeat(40)];
const ref = "refs/heads/gh-readonly-queue/main/pr-3-b";

const jobs = [
  { v: 1, kind: "pull-request", key: "pull-request/42/3", data: { place, number: 3 }, failures: 0 },
  {
    v: 1,
    kind: "merge-group",
    key: `merge-group/42/${head}`,
    data: { place, head, ref, base, baseBranch: "main" },
    failures: 0,
  },
  {
    v: 1,
    kind: "rerun",
    key: `rerun/42/${head}`,
    data: { place, head, branch: "fix", pulls: [3] },
    failures: 0,
  },
  { v: 1, kind: "redeliver", key: "redeliver/all", data: {}, failures: 0 },
  { v: 1, kind: "scan", key: "scan/all", data: {}, failures: 0 },
  { v: 1, kind: "scan-installation", key: "scan-installation/7", data: { installation: 7 }, failures: 0 },
  { v: 1, kind: "scan-followers", key: "scan-followers/acme", data: { account: "acme" }, failures: 0 },
  {
    v: 1,
    kind: "scan-repository",
    key: "scan-repository/42",
    data: { place },
    failures: 0,
    isBackground: true,
  },
  {
    v: 1,
    kind: "scan-repository",
    key: "scan-repository/42",
    data: { place, pushedAt: "2026-12-01T08:00:00Z" },
    failures: 0,
    isBackground: true,
  },
];

test.each(jobs)("a queued $kind job opens whole, under its old key", (job) => {
  expect(jobKinds.find(({ name }) => name === job.kind)?.jobFor(job.data)).toMatchObject(job);
});

test("each kind of job has a sample", () => {
  expect(jobKinds.filter(({ name }) => !jobs.some(({ kind }) => kind === name))).toEqual([]);
});

test("the index and the followers open whole", async () => {
  const id = "openapi/billing/invoices/v1";
  const record = {
    name: "acme/shop",
    isPrivate: true,
    commit: head,
    pins: [{ id, version: "v1.2.3", repo: "github.com/acme/apis", file: "apx.lock", line: 3 }],
    named: { [id]: [{ operation: "POST /invoices", file: "pay.go", line: 9 }] },
  };
  const table = memoryTable();
  await table.set(7, "listed", '{"readAt":1796112000000}');
  await table.set(7, "41", '{"readAt":1796112000000}');
  await table.set(7, "42", JSON.stringify({ readAt: 1796112000000, record }));
  await table.set("other", "42", JSON.stringify({ place, readAt: Date.now() }));
  await table.set("other", "43", JSON.stringify({ place, readAt: 0 }));

  expect(await new Index(table).read(7)).toMatchObject({
    age: { indexedAt: "2026-12-01T08:00:00.000Z" },
    records: [record],
  });
  const followers = new Followers(table, {
    serverUrl: "http://127.0.0.1:9",
    apiUrl: "http://127.0.0.1:9/api/v3",
  });
  expect(await followers.of("Other")).toEqual([place]);
});
