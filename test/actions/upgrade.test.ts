import { expect, test } from "vitest";
import { lockRefresher } from "../../src/actions/upgrade/locks.ts";
import { managerEnv, withoutSecrets } from "../../src/actions/upgrade/secrets.ts";
import { Checkout } from "../../src/github/clone/checkout.ts";
import { schedule } from "../support/github/events.ts";
import { GitHub } from "../support/github/server.ts";
import { Repo } from "../support/repo.ts";
import {
  branchesOf,
  catalogFile,
  catalogUrl,
  client,
  hostProducer,
  isWrite,
  permissions,
  pins,
  v1,
} from "../upgrades/support.ts";
import { Job } from "./support/job.ts";

const uses = "actions/upgrade";

test("finds the catalog by the lock, and opens a draft that says why a lock file is out of date", async () => {
  const github = await GitHub.start();
  const producer = hostProducer(github);
  const repo = github.createRepo({ ...pins(v1), ...client, "package-lock.json": {} }, "acme/shop");
  const job = await Job.start(github, schedule(repo), { permissions, checkout: { sparse: "docs" } });
  repo.commit({ "README.md": "Later than the checkout." });

  const first = await job.step({ uses });
  expect(first.status, first.log).toBe(0);
  const [pull] = repo.pulls;
  expect(JSON.parse(first.outputs.outcomes!)).toEqual([
    { api: v1, kind: "upgrade", status: "created", url: `${repo.url}/pull/1` },
  ]);
  expect(first.summary).toContain(`[created](${repo.url}/pull/1)`);
  expect(pull).toMatchObject({
    isDraft: true,
    body: expect.stringContaining("npm is not on the runner's PATH"),
  });
  expect(repo.tip(`${pull!.branch}^`)).toBe(repo.tip());
  expect(repo.git("diff", "--name-only", "main", pull!.branch)).toBe("apx.lock\npackage.json\nsrc/pay.ts");
  expect(await job.git("status", "--porcelain")).toBe("");

  const branches = branchesOf(repo);
  const second = await job.step({ uses });
  expect([second.status, second.calls.filter(isWrite)]).toEqual([0, []]);

  producer.commit({ [catalogFile]: "modules:\n  - id: [\n" });
  const third = await job.step({ uses, with: { catalog: catalogUrl(producer) } });
  expect([third.status, third.calls, branchesOf(repo)]).toEqual([1, [], branches]);
  expect(third.errors).toMatchObject([
    { message: expect.stringMatching(/Could not read .*catalog\.yaml\. Line/) },
  ]);
});

test("says which permission is missing, and does without drafts where the plan has none", async () => {
  const github = await GitHub.start();
  hostProducer(github);
  const repo = github.createRepo({ ...pins(v1), ...client, "yarn.lock": "" }, "acme/shop");
  repo.hasDrafts = false;
  const job = await Job.start(github, schedule(repo));
  const denied = await job.step({ uses, with: { "lock-files": "no-code" } });
  expect(denied.errors).toMatchObject([{ message: expect.stringContaining("`contents: write`") }]);
  expect(denied.status).toBe(1);

  await job.step({ uses, with: { token: github.issueToken(permissions, "maintainer") } });
  expect(repo.pulls).toMatchObject([{ isDraft: false, body: expect.stringContaining("**Not ready") }]);
});

test("a package manager gets the registries' credentials and none of ours, and its words lose them", () => {
  const header = `AUTHORIZATION: basic ${btoa("x-access-token:our-token")}`;
  const env = managerEnv(
    {
      ...{ "INPUT_UPSTREAM-TOKEN": "x", GH_TOKEN: "x", ACTIONS_RUNTIME_TOKEN: "x", GITHUB_ENV: "x" },
      ...{ NODE_AUTH_TOKEN: "our-token", GIT_CONFIG_VALUE_0: header, NPM_TOKEN: "their-token" },
    },
    ["our-token"],
  );
  expect(Object.values(env).join()).not.toMatch(/x|our-token|basic/);
  expect(env).toMatchObject({ NPM_TOKEN: "their-token", GIT_CONFIG_VALUE_0: "" });
  expect(withoutSecrets("401 their-token https://me:pw@example.com/a?key=1", env)).toBe(
    "401 *** https://example.com/a",
  );
});

test("a lock file that gains a registry's password is not committed", async () => {
  const repo = new Repo({ "a.txt": "https://known@example.com/a\n", "b.txt": "" });
  const event = { kind: "other", commit: "" } as const;
  const origin = { event, serverUrl: "http://127.0.0.1", repositoryName: "a/b", repositoryUrl: repo.dir };
  const refreshLocks = lockRefresher(await Checkout.cached(repo.dir, "", origin), [], true)!;
  const refresh = Object.entries({
    "a.txt": "https://example.com/@scope/a https://me:${TOKEN}@example.com git+ssh://git@example.com",
    "b.txt": "--index-url https://me:password@example.com/simple",
  }).map(([lockFile, text]) => {
    const command = ["sh", "-c", `echo '${text}' >> ${lockFile}`];
    return { lockFile, folder: "", command, runsCode: false };
  });
  const { tree, staleLocks } = await refreshLocks("HEAD", { steps: [], edits: [], warnings: [], refresh });
  expect(staleLocks).toEqual([{ lockFile: "b.txt", failure: expect.stringContaining("with a login") }]);
  expect(repo.git("diff", "--name-only", "HEAD", tree)).toBe("a.txt");
});
