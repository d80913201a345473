import fs from "node:fs";
import { expect, test } from "vitest";
import { fileDiffs } from "../../src/cli/consumer/plan-text.ts";
import { chooseEnding, chooseUpdates } from "../../src/consumer/choose.ts";
import { openConsumer } from "../../src/consumer/consumer.ts";
import { ecosystems } from "../../src/consumer/ecosystems/registry.ts";
import { inWritingOrder, writeEdits } from "../../src/consumer/plan/apply.ts";
import { planUpgrades } from "../../src/consumer/plan/upgrade.ts";
import { surveyPins } from "../../src/consumer/survey.ts";
import { CommitTree } from "../../src/workspace/commit-tree.ts";
import { Git } from "../../src/workspace/git.ts";
import { Folder, Repo, testEnv } from "../support/repo.ts";
import { testHost } from "../support/run.ts";
import {
  applied,
  catalog,
  expectEdits,
  lock,
  plan,
  sides,
  testNetwork,
  usualCatalog,
  v1,
  v2,
} from "./support.ts";

const id = "proto/payments/ledger/«v1¦v2»";
const locked = lock(id, "«v1.2.3¦v2.1.0»");

test("each ecosystem's folder is in the registry", () => {
  const folders = fs.readdirSync("src/consumer/ecosystems").filter((name) => !name.includes("."));
  expect(ecosystems.map(({ name }) => name).sort()).toEqual(folders);
});

test("moves lockstep pins in every module, keeps each ref's shape, and leaves an override's folder alone", async () => {
  const { steps, warnings } = await expectEdits({
    "apx.yaml": `version: 1\norg: acme\nrepo: shop\ndependencies:\n    - ${id}  # money\n    - "${v1}0@v10.0.0"\n`,
    "apx.lock": `# Locked.\nversion: 1\ntoolchains: {}\ndependencies:\n    ${id}:\n        repo: git@github.com:acme/apis.git\n        ref: '${id}/«v1.2.3¦v2.1.0»' # long\n        modules:\n            - ${id}\n        x-team: shop\n`,
    "a/apx.lock": lock(id, "proto/payments/ledger/«v1.1.0¦v2.1.0»"),
    "b/apx.yaml": `dependencies: ['${id}@«v1.3.0¦v2.1.0»']\n`,
    "c/apx.lock": `dependencies:\n«  ${v1}:\n    ref: latest\n    modules: [x]\n¦»  # next\n  ${v2}: {ref: «v2.0.0¦v2.1.0»}\n`,
    "c/apx.yaml": `dependencies:\n«- ${v1}\n¦»- ${v2}\n`,
    "d/apx.lock": `${lock(v1, "override")}    path: ../../apis\n`,
    "d/apx.yaml": `dependencies: [${v1}]\n`,
    "d/app.py": "import acme_apis.payments.ledger.v1",
    "testdata/apx.lock": lock(),
  });
  expect(steps).toMatchObject([{ from: { id: v1, version: "v1.1.0" }, to: { id: v2, version: "v2.1.0" } }]);
  expect(warnings).toEqual([`d/apx.lock takes ${v1} from ../../apis, so its folder was left alone.`]);
});

test("takes the successor's repository and provenance", async () => {
  await expectEdits({
    "catalog/catalog.yaml": catalog(
      { id: v1, lifecycle: "deprecated", origin: "external", upstream_repo: "github.com/x/y" },
      { id: v2, version: "v2.1.0", origin: "sourced", managed_repo: "github.com/acme/ledger" },
    ),
    "apx.lock": `dependencies:\n  ${id}:\n    repo: github.com/acme/«apis¦ledger»\n    ref: «latest¦v2.1.0»\n    origin: «external¦sourced»\n«    upstream_repo: github.com/x/y\n¦»`,
  });
});

test("an update pins `latest`, and edits no code", async () => {
  await expectEdits(
    { "apx.lock": lock(v1, "«latest¦v1.4.0»"), "a.py": "import acme_apis.payments.ledger.v1" },
    chooseUpdates,
  );
});

test("moves protobuf imports and qualified names, but not the API's own files", async () => {
  await expectEdits({
    "apx.lock": locked,
    "proto/orders/v1/orders.proto": `syntax = "proto3";
package acme.orders.v1;
import public "proto/payments/ledger/«v1¦v2»/ledger.proto";
import 'payments/ledger/v10/ledger.proto';
import "payments/ledger-admin/v1/admin.proto";
import "audit/ledger/v1/ledger.proto";
// acme.payments.ledger.v1.Entry
message Order {
  acme.payments.ledger.«v1¦v2».Entry a = 1 [(acme.payments.ledger.«v1¦v2».rule) = "acme.payments.ledger.v1.X"];
  map<string, .acme.payments.ledger.«v1¦v2».Entry> b = 2;
  payments.ledger.«v1¦v2».Entry.Kind c = 3;
  acme.payments.ledger.v10.Entry d = 4;
  acme.payments.ledger.v1beta1.Entry e = 5;
  acme.audit.ledger.v1.Entry f = 6;
}`,
    [`${v1}/service.proto`]: 'package acme.payments.ledger.v1;\nimport "payments/ledger/v1/ledger.proto";',
    "third_party/x.proto": 'import "payments/ledger/v1/ledger.proto";',
    ".gitattributes": "mirror/** linguist-generated=true\n*.lock linguist-generated\n",
    "mirror/x.proto": 'import "payments/ledger/v1/ledger.proto";',
  });
});

const crlf = (text: string) => text.replaceAll("\n", "\r\n");
test.each<[string, (text: string) => Buffer]>([
  ["a BOM and CRLF", (text) => Buffer.from(`\ufeff${crlf(text)}`)],
  ["UTF-16LE", (text) => Buffer.from(`\ufeff${crlf(text)}`, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
  ["mixed line ends", (text) => Buffer.from(text.replace("\n", "\r\n"))],
  ["CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
])("keeps %s", async (_, save) => {
  const { before, after } = sides({
    "apx.lock": `# café\n${locked}`,
    "requirements.txt": "# café\nacme-payments-ledger-«v1==1.2.3¦v2==2.1.0»\n",
    "pom.xml":
      "<project><!-- café -->\n<dependency>\n <groupId>com.acme.apis</groupId>\n <artifactId>payments-ledger-«v1¦v2»-proto</artifactId>«¦\n <version>2.1.0</version>»\n</dependency></project>",
  });
  const saved = (files: object) =>
    Object.fromEntries(Object.entries(files).map(([file, text]) => [file, save(text)]));
  const { edits } = await plan(saved(before));
  expect(Object.fromEntries(edits.map((edit) => [edit.file, edit.after]))).toEqual(saved(after));
});

test("a commit gives the plan that its files give, whatever the work tree holds", async () => {
  const { before, after } = sides({
    "apx.lock": locked,
    "my app/a.py": "import acme_apis.payments.ledger.«v1¦v2»\n",
  });
  const repo = new Repo({ ...before, "catalog/catalog.yaml": usualCatalog }).write({ "apx.lock": "junk" });
  const tree = await CommitTree.open(new Git(repo.dir, testEnv), "HEAD");
  const { upgrades } = chooseEnding(
    await surveyPins(await openConsumer({ tree }, testHost(), testNetwork())),
  );
  expect(applied(before, await planUpgrades(tree, upgrades))).toEqual(after);
});

test.each([{ "apx.lock": locked }, {}])(
  "an upgrade that stops after any file is finished by the next",
  async (pins) => {
    const [artifact, version] = ["payments-ledger-«v1¦v2»-proto", "«1.2.3¦2.1.0»"];
    const child = `<project><parent><artifactId>parent</artifactId></parent><dependencies><dependency><groupId>com.acme.apis</groupId><artifactId>${artifact}</artifactId><version>\${ledger}</version></dependency></dependencies></project>`;
    const script = `api "com.acme.apis:${artifact}:$ledger"`;
    const { before, after } = sides({
      ...pins,
      ...{ "a/pom.xml": child, "z/pom.xml": child, "build.gradle": script, "z/build.gradle": script },
      "parent/pom.xml": `<project><artifactId>parent</artifactId><properties><ledger>${version}</ledger></properties></project>`,
      "gradle.properties": `ledger=${version}`,
      "z/A.java": "import com.acme.apis.payments.ledger.«v1¦v2».Entry;",
    });
    const whole = await plan(before);
    for (let count = 1; count < whole.edits.length; count++) {
      const left = applied(before, { ...whole, edits: inWritingOrder(whole.edits).slice(0, count) });
      expect(applied(left, await plan(left))).toEqual(after);
    }
  },
);

test("git applies the plan's diffs", () => {
  const lines = Array.from({ length: 30 }, (_, at) => `line ${at}\n`).join("");
  const cases = [
    ["new", undefined, "a\n"],
    ["was empty", "", "a\n"],
    ["unended", "a\nb", "a\nc"],
    ["my app/long é", lines, lines.replace("line 2\n", "").replace("line 20\n", "a\nb\n")],
  ] as const;
  const old = cases.filter(([, before]) => before !== undefined).map(([file, before]) => [file, before]);
  const diffs = fileDiffs(
    cases.map(([file, before, after]) => ({
      file,
      before: before === undefined ? undefined : Buffer.from(before),
      after: Buffer.from(after),
    })),
  ).map(({ diff }) => diff);
  expect(diffs[0]).toBe("--- /dev/null\n+++ b/new\n@@ -0,0 +1,1 @@\n+a\n");
  const repo = new Repo(Object.fromEntries(old)).write({ "plan.diff": diffs.join("") });
  repo.git("apply", "plan.diff");
  for (const [file, , after] of cases) expect(fs.readFileSync(repo.path(file), "utf8")).toBe(after);
});

test("writes all files or none", async () => {
  const folder = new Folder({ a: "old", c: "a file" });
  const edit = (file: string, before?: string) => ({
    file,
    before: before ? Buffer.from(before) : undefined,
    after: Buffer.from("new"),
  });
  await expect(writeEdits(folder.dir, [edit("a", "old"), edit("b"), edit("c/d")])).rejects.toThrow(
    /^c\/d: .*No file was changed/,
  );
  await expect(writeEdits(folder.dir, [edit("b"), edit("a", "older")])).rejects.toThrow(/^a: It has changed/);
  expect([fs.readdirSync(folder.dir), fs.readFileSync(folder.path("a"), "utf8")]).toEqual([
    ["a", "c"],
    "old",
  ]);
});
