import { expect, test } from "vitest";
import { isSettled } from "../../src/github/upgrades/wishes.ts";
import { catalog, survey } from "../consumer/support.ts";
import { pageOf } from "../report/gfm.ts";
import { Issue } from "../support/github/upgrade-operations.ts";
import {
  alive,
  catalogFile,
  client,
  contract,
  ending,
  pins,
  settingsFile,
  setUp,
  v1,
  v2,
  v3,
} from "./support.ts";

const branch = `api-steward/upgrade/${v1}-to-v2`;

test("one pull request follows the calendar and the base, and is written to only where something differs", async () => {
  const upgrades = { labels: ["api"], reviewers: ["@maintainer", "gone", "acme/platform"] };
  const { repo, run, publish } = await setUp({ ...pins(v1), ...client, [settingsFile]: { upgrades } });
  const first = await run();
  expect(first.statuses).toEqual(["created"]);
  expect(first.warnings).toEqual([expect.stringContaining("gone could not be asked")]);
  const pull = repo.pulls[0]!;
  expect(pull).toMatchObject({ branch, title: `Upgrade ${v1} to v2 by 2027-06-30`, isDraft: false });
  expect(pull).toMatchObject({ labels: ["api"], reviewers: ["maintainer", "team:platform"] });
  expect(repo.git("diff", "--name-only", "main", branch)).toBe("apx.lock\npackage.json\nsrc/pay.ts");
  expect(pull.body).toMatch(/Breaking.*voidInvoice.*\n {2}- \[ \] .*`api\.voidInvoice\(\);`/);
  expect(pageOf(pull.body!).links).toEqual([`${repo.url}/blob/${pull.head}/src/pay.ts#L3`]);

  // A tick, as a browser saves it; and a base that moves the line without a conflict.
  pull.body = pull.body!.replace("- [ ]", "- [x]").replaceAll("\n", "\r\n");
  const head = pull.head;
  repo.commit({ "src/pay.ts": client["src/pay.ts"].replace("api.void", "// Later.\napi.void") });
  expect(await run("2027-01-16")).toMatchObject({ statuses: ["unchanged"], writes: [] });

  expect((await run("2027-05-31")).writes).toEqual(["issues/create-comment", "pulls/update"]);
  expect(pull.title).toMatch(/^Due soon: /);
  expect(pull.comments[0]!.body).toContain("At most 30 days");
  expect(repo.tip(branch)).toBe(head);

  repo.commit({ "src/pay.ts": `// Pays.\n${repo.git("show", "main:src/pay.ts")}\n` });
  expect((await run("2027-06-01")).writes).toEqual(["pulls/update", "push"]);
  expect(repo.tip(`${branch}^`)).toBe(repo.tip());
  expect(pull.body).toContain("- [x] [`src/pay.ts:5`]");

  // It would merge cleanly, and not compile.
  repo.commit({ "src/new.ts": 'import "@acme/billing-invoices-v1-proto";\n' });
  await run("2027-06-01");
  expect(repo.git("show", `${branch}:src/new.ts`)).toContain("v2-proto");

  publish(ending(v1, "2028-01-01"), alive(v2));
  await run("2027-06-01");
  expect([pull.title, pull.comments.length]).toEqual([`Upgrade ${v1} to v2 by 2028-01-01`, 1]);
  pull.push().merge("squash");
  expect(await run()).toMatchObject({ outcomes: [], writes: [] });
});

test("a newer version keeps the pull request, a new line gets its own, and only a person's closing refuses", async () => {
  const { repo, producer, run, publish } = await setUp();
  await run();
  producer.commit(contract(v3, "listInvoices"));
  producer.tag(`${v2}/v2.1.0`).tag(`${v3}/v3.0.0`);
  publish(ending(v1), alive(v2, 1));
  expect((await run()).statuses).toEqual(["updated"]);
  expect(repo.git("show", `${branch}:apx.lock`)).toContain("ref: v2.1.0");

  publish(ending(v1), ending(v2), alive(v3));
  expect((await run()).statuses).toEqual(["created", "closed"]);
  expect(repo.pulls[0]!.body).toContain(`${repo.url}/pull/2`);
  expect(repo.git("branch", "--list", branch)).toBe("");

  publish(ending(v1), alive(v2));
  expect((await run()).statuses).toEqual(["created", "closed"]);
  repo.pulls[2]!.isDeclined = true;
  repo.git("branch", "--delete", "--force", branch);
  publish(ending(v1), alive(v2, 1));
  expect(await run("2027-12-01")).toMatchObject({ statuses: ["declined"], writes: [] });
});

test.each(["added", "amended"])("a branch with an %s commit is never pushed to or closed", async (how) => {
  const { repo, run, publish } = await setUp();
  await run();
  const pull = repo.pulls[0]!;
  const head = repo.onBranch(branch, () => {
    repo.write({ "src/pay.ts": "// Mended.\n" });
    repo.git("commit", "--all", ...(how === "added" ? ["--message", "Mend"] : ["--amend", "--no-edit"]));
  });
  publish(ending(v1), alive(v2, 1));
  expect(await run()).toMatchObject({ statuses: ["edited"], writes: ["issues/create-comment"] });
  expect((await run()).writes).toEqual([]);
  await run("2027-06-29");
  expect(pull.title).toMatch(/^Urgent: /);
  expect(pull.body).toMatch(/At most 7 days[^]*v2@v2\.0\.0[^]*voidInvoice/);

  publish(alive(v1), alive(v2));
  expect((await run()).writes).toEqual(["issues/create-comment"]);
  expect([pull.isOpen, repo.tip(branch)]).toEqual([true, head]);
});

test("a failed or partial look-up changes and closes nothing, and a whole one closes", async () => {
  // Its only pin is in package.json, and so is not seen where the catalog lacks the API.
  const { github, repo, producer, run, publish } = await setUp(client);
  await run();
  const before = [repo.pulls[0]!.body, repo.tip(branch)];
  const calls = github.calls.length;
  for (const text of ["modules: [", "<html>Sign in</html>", null]) {
    producer.commit({ [catalogFile]: text });
    await expect(run()).rejects.toThrow(/Could not read .*catalog\.yaml/);
  }
  expect(github.calls.slice(calls)).toEqual([]);

  publish(alive(v2));
  expect((await run()).writes).toEqual([]);
  publish({ ...ending(v1), successor: v2 });
  expect(await run()).toMatchObject({ statuses: ["failed"], writes: [] });
  publish(ending(v1), alive(v2));
  producer.git("tag", "--delete", `${v2}/v2.0.0`);
  expect((await run()).writes).toEqual([]);
  expect([repo.pulls[0]!.body, repo.tip(branch)]).toEqual(before);

  publish(alive(v1), alive(v2));
  expect(await run()).toMatchObject({ statuses: ["closed"], writes: ["pulls/update", "push"] });
  expect((await run()).writes).toEqual([]);
});

test("another repository's API of the same id closes nothing while a catalog is missing", async () => {
  const settles = async (repo: string, warnings: string[]) => {
    const found = await survey({
      ...pins(v1),
      [catalogFile]: catalog(alive(v1)).replace('"apis"', `"${repo}"`),
    });
    return isSettled({ ...found, warnings }, {}, { api: v1, isStated: true, urgency: "week" });
  };
  const missing = ["One catalog is unavailable."];
  expect([
    await settles("other", missing),
    await settles("other", []),
    await settles("apis", missing),
  ]).toEqual([false, true, true]);
});

test("the most urgent come first within the limits, and one failure stops no other", async () => {
  const dates = { a: "2027-09-01", b: "2027-01-01", c: "2027-02-01", d: "2027-03-01", skipped: "2026-01-01" };
  const id = (name: string, line = "v1") => `openapi/shop/${name}/${line}`;
  const upgrades = { "max-new": 2, "max-open": 3, ignore: ["openapi/*/skipped/**"] };
  const { github, repo, run, publish } = await setUp({
    ...pins(...Object.keys(dates).map((name) => id(name))),
    [settingsFile]: { upgrades },
  });
  publish(
    ...Object.entries(dates).flatMap(([name, date]) => [ending(id(name), date), alive(id(name, "v2"))]),
  );
  github.failOnce("pulls/create", 422);
  expect((await run()).statuses).toEqual(["failed", "created", "created", "waiting"]);
  expect((await run()).statuses).toEqual(["created", "unchanged", "unchanged", "waiting"]);
  expect(repo.pulls.map(({ title }) => title)).toEqual([
    `Due soon: Upgrade ${id("c")} to v2 by 2027-02-01`,
    `Upgrade ${id("d")} to v2 by 2027-03-01`,
    `Overdue: Upgrade ${id("b")} to v2`,
  ]);
  // None of their contracts is there to fetch.
  expect(repo.pulls[0]!.body).toMatch(/\*\*Not known:\*\*[^]*### Warnings[^]*has no tag/);
});

test("an API with no successor gets one issue, which gives way to a pull request", async () => {
  const { repo, run, publish } = await setUp();
  publish(ending(v1));
  expect((await run()).writes).toEqual(["issues/create"]);
  const issue = repo.issues[0]!;
  expect(issue.title).toBe(`Stop using ${v1} by 2027-06-30`);
  expect(issue.body).toMatch(/no successor[^]*apx\.lock/);
  Object.assign(new Issue(repo, "stranger"), { body: issue.body, state: "closed" });
  repo.commit({ "README.md": "Moved on." });
  expect((await run()).writes).toEqual([]);
  expect((await run("2027-07-01")).writes).toEqual(["issues/create-comment", "issues/update"]);

  publish(ending(v1), alive(v2));
  expect((await run()).statuses).toEqual(["created", "closed"]);
  publish(ending(v1));
  repo.traits.has_issues = false;
  expect(await run()).toMatchObject({ statuses: ["failed"], writes: ["issues/create"] });
  repo.traits.has_issues = true;
  expect((await run()).statuses).toEqual(["created", "closed"]);
  repo.issues.at(-1)!.state = "closed";
  expect(await run()).toMatchObject({ statuses: ["declined"], writes: [] });
});

test("compatible updates are opt-in, and a refused one gives way to the next version", async () => {
  const { repo, run, publish } = await setUp();
  publish(alive(v1, 1));
  expect((await run()).outcomes).toEqual([]);
  repo.commit({ [settingsFile]: { upgrades: { updates: true } } });
  await run();
  expect(repo.pulls).toMatchObject([{ title: `Update ${v1} to v1.1.0`, branch: `api-steward/update/${v1}` }]);
  repo.pulls[0]!.isDeclined = true;
  expect(await run()).toMatchObject({ statuses: ["declined"], writes: [] });
  publish(alive(v1, 2));
  expect((await run()).statuses).toEqual(["created"]);
  expect(repo.git("show", `${repo.pulls[1]!.branch}:package.json`)).toContain('"^1.2.0"');
});

test("an api.yaml's pull request lists only what reaches its operations", async () => {
  const entry = { groupId: "com.acme.apis", type: "openapi", apiId: "billing-invoices", version: "1.0.0" };
  const lines = Object.entries(entry).map(([key, value]) => `${key}: ${value}`);
  const { repo, run } = await setUp({
    ...client,
    "api.yaml": `apis:\n  - ${lines.join("\n    ")}\n    operationIds: [listInvoices]\n`,
  });
  await run();
  const [pull] = repo.pulls;
  expect(pull!.branch).toBe("api-steward/upgrade/com.acme.apis/openapi/billing-invoices/1.0.0-to-v2");
  expect(pull!.body).toContain("Nothing in `listInvoices`.");
  expect(repo.git("show", `${pull!.branch}:api.yaml`)).toContain("version: 2.0.0");
});

test("a commit that lands during a run is not overwritten", async () => {
  const { repo, run, publish } = await setUp();
  await run();
  publish(ending(v1), alive(v2, 1));
  let theirs = "";
  const refreshLocks = async (tree: string) => {
    theirs = repo.commitOn(branch, { "note.txt": "Mine" });
    return { tree, staleLocks: [] };
  };
  expect((await run(undefined, { refreshLocks })).outcomes[0]!.reason).toContain("Someone pushed");
  expect(repo.tip(branch)).toBe(theirs);
});
