import { expect, test } from "vitest";
import { Access } from "../../src/catalog/remote/access.ts";
import { upstreamOf } from "../../src/github/release-requests.ts";
import { type SubmitRequest, submitRelease } from "../../src/release/submit/submit.ts";
import { GitHub } from "../support/github/server.ts";
import { type Files, Repo, testEnv } from "../support/repo.ts";
import { testHost } from "../support/run.ts";
import { settingsFile } from "../support/specs.ts";
import { file, id, order, outcome, prepare } from "./support.ts";

const inApp = (path: string) => `internal/apis/${path}`;
const apx = "version: 1\norg: acme\nrepo: apis\n";

async function start(appFiles: Files, canonicalFiles: Files = { "README.md": "APIs" }) {
  const github = await GitHub.start();
  const canonical = github.createRepo(canonicalFiles);
  const app = new Repo({ "apx.yaml": apx, ...appFiles });
  const GITHUB_TOKEN = github.issueToken({ contents: "write", "pull-requests": "write" });
  const upstream = upstreamOf(new Access({ ...testEnv, GITHUB_SERVER_URL: github.url, GITHUB_TOKEN }));
  const submit = (request: Partial<SubmitRequest> = {}) =>
    submitRelease({ cwd: app.dir, ...request }, testHost(), upstream);
  return { github, canonical, app, submit };
}

test("one pull request follows the app, and its merge makes the release that was asked for", async () => {
  const shared = "jsonschema/common/money.json";
  const schema = (names?: string[]) => ({
    ...order(names),
    $defs: { money: { $ref: "../../../common/money.json" } },
  });
  const { github, canonical, app, submit } = await start({
    "apx.yaml": `${apx}import_root: go.acme.test/apis\nlanguage_targets: { go: { enabled: true } }`,
    [inApp(file)]: schema(),
    [inApp(shared)]: { type: "integer" },
    [inApp(`${id}/notes.txt`)]: "No schema",
  });
  const asked = { targets: [id], version: "1.0.0-rc.1" };
  const files = [shared, "jsonschema/shop/order/go.mod", `${id}/.api-steward-release`, file];
  expect((await submit({ ...asked, dryRun: true })).apis).toMatchObject([{ status: "proposed", files }]);
  expect(canonical.git("branch")).toBe("* main");

  expect((await submit(asked)).apis).toMatchObject([{ pullRequest: { number: 1, outcome: "created" } }]);
  const pull = canonical.pulls[0]!;
  expect(pull.title).toBe(`Release ${id} v1.0.0-rc.1`);
  expect(canonical.git("show", `${pull.head}:${files[1]}`)).toBe(
    "module go.acme.test/apis/jsonschema/shop/order\n\ngo 1.21",
  );

  const tip = pull.head;
  canonical.commit({ "README.md": "The base moves on" });
  expect((await submit(asked)).apis).toMatchObject([{ pullRequest: { outcome: "unchanged" } }]);
  expect(canonical.tip(pull.branch)).toBe(tip);
  expect(github.calls.filter((call) => call !== "pulls/list")).toEqual(["pulls/create"]);

  app.commit({ [inApp(file)]: schema(["a", "b", "c"]) });
  await submit(asked);
  pull.merge("squash");
  expect(canonical.git("show", `main:${file}`)).toContain('"c"');
  expect(await outcome(prepare(canonical, { targets: [id] }))).toBe("jsonschema/shop/order/v1.0.0-rc.1");
  expect(await outcome(submit(asked))).toMatch(/^unchanged/);
  // The wish is spent.
  canonical.commit({ [file]: schema(["a"]) });
  expect(await outcome(prepare(canonical, { targets: [id] }))).toBe("jsonschema/shop/order/v1.0.0-rc.2");
});

test("a break is submitted only once the app has accepted it, and other people's files and work are kept", async () => {
  const gone = `${id}/gone.json`;
  const { canonical, app, submit } = await start(
    { [inApp(file)]: order() },
    { [file]: order(), [gone]: order(["x"]), [`${id}/README.md`]: "Theirs" },
  );
  canonical.tag(`${id}/v1.0.0`);
  const refused = await submit();
  expect(await outcome(refused)).toMatch(/^refused: It is stable, and has 1 breaking change/);
  expect(canonical.pulls).toEqual([]);

  const { fingerprint } = refused.report!.apis[0]!.changes[0]!;
  app.commit({ [settingsFile]: `accept: [{ fingerprint: ${fingerprint}, reason: Unused }]` });
  expect((await submit()).apis).toMatchObject([{ status: "submitted", version: "v1.1.0", files: [gone] }]);
  const pull = canonical.pulls[0]!;
  expect(pull.body).toMatch(/api-break-accepted[^]*Unused/);

  pull.isDeclined = true;
  expect(await outcome(submit())).toMatch(/^skipped: These schemas were declined/);
  const theirs = canonical.commitOn(pull.branch, { [`${id}/README.md`]: "Reviewed" });
  app.commit({ [inApp(file)]: order(["a", "b", "c"]) });
  expect(await outcome(submit())).toMatch(/^refused: Someone has committed/);
  expect(canonical.tip(pull.branch)).toBe(theirs);
});

test("an API outside the layout goes to its id's folder, with its lifecycle, on the branch that apx.yaml names", async () => {
  const { canonical, submit } = await start({
    "apx.yaml": `${apx}branch_targets: { main: next }`,
    "spec/order.schema.json": order(),
    [settingsFile]: `apis: [{ path: spec/order.schema.json, id: ${id}, lifecycle: beta }]`,
  });
  await expect(submit()).rejects.toThrow("acme/apis has no branch next");
  canonical.git("branch", "next");
  const files = [`${id}/.api-steward-release`, `${id}/order.schema.json`];
  expect((await submit()).apis).toMatchObject([{ version: "v1.0.0-beta.1", files }]);
  expect(canonical.pulls[0]!.baseBranch).toBe("next");
});

test("a canonical repository that cannot be the right one is an error", async () => {
  const { github, app, submit } = await start({ [inApp(file)]: order() });
  await expect(submit({ canonicalRepo: "acme/missing" })).rejects.toThrow("Could not clone acme/missing");
  await expect(submit({ canonicalRepo: "--upload-pack=x" })).rejects.toThrow("not written as owner/name");
  await expect(submit({ canonicalRepo: "localhost/acme/apis" })).rejects.toThrow("is not on 127.0.0.1");
  app.git("remote", "add", "origin", `${github.url}/Acme/apis.git`);
  await expect(submit()).rejects.toThrow("is this repository");
});

test("an API that ended and was deleted there is not brought back", async () => {
  const { canonical, submit } = await start({ [inApp(file)]: order() }, { [file]: order() });
  canonical.tag(`${id}/v1.0.0`, "Lifecycle: sunset").commit({ [id]: null });

  expect(await outcome(submit())).toMatch(/^skipped: It is sunset, and the canonical repository has deleted/);
  expect(canonical.pulls).toEqual([]);
  expect(await outcome(submit({ force: true, dryRun: true }))).toBe("proposed");
});

test("a go_package outside the module is pointed out", async () => {
  const proto = (root: string) => ({
    [inApp("proto/shop/cart/v1/cart.proto")]:
      `syntax = "proto3";\npackage shop.cart.v1;\noption go_package = "${root}/proto/shop/cart/v1;cartv1";\n`,
  });
  const apxFile = { "apx.yaml": `${apx}import_root: go.acme.test/apis` };
  const { app, submit } = await start(proto("github.com/acme/shop"), apxFile);
  const remarks = async () =>
    (await submit({ dryRun: true })).notices.filter((text) => /go_package/.test(text));

  expect(await remarks()).toEqual([
    expect.stringContaining("outside the module go.acme.test/apis/proto/shop/cart"),
  ]);
  app.commit(proto("go.acme.test/apis"));
  expect(await remarks()).toEqual([]);
});
