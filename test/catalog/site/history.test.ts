import { describe, expect, it } from "vitest";
import { StewardError } from "../../../src/model/errors.ts";
import { Folder, Repo } from "../../support/repo.ts";
import { check } from "../../support/run.ts";
import { broken, extended, invoicesFile, invoicesId, original, spec } from "../../support/specs.ts";
import { apx, releasedRepo, site, successorId } from "./support.ts";

const contracts = ".well-known/api-repository";
const ledger = "proto/payments/ledger/v1";
const ledgerProto = (fields: string) =>
  `syntax = "proto3";\npackage payments.ledger.v1;\nimport "common/money.proto";\nmessage Entry { common.Money amount = 1; ${fields} }\n`;

function protoRepo() {
  const repo = new Repo({
    "apx.yaml": apx,
    "buf.yaml": "version: v2\n",
    "common/money.proto": `syntax = "proto3";\npackage common;\nmessage Money {}\n`,
    [`${ledger}/ledger.proto`]: ledgerProto(""),
  });
  repo.tag(`${ledger}/v1.0.0`).commit({ [`${ledger}/ledger.proto`]: ledgerProto("string memo = 2;") });
  return repo.tag(`${ledger}/v1.1.0`);
}

describe("the changes of each release", () => {
  it("are those since the release before, whatever the shape of the tags", async () => {
    const page = (await site(releasedRepo())).page(invoicesId);
    expect(page.text("v1.0.0-beta.1")).toContain("first release");
    expect(page.text("v1.0.0")).toMatch(/1 breaking.*currency is now required.*now it is rejected: ?\{/);
    expect(page.text("v1.1.0")).toMatch(/1 safe.*GET \/refunds/);
    expect(page.text("v1.1.0")).not.toContain("breaking");
    expect(page.text("v1.1.1")).toMatch(/same contract.*Sets the sunset date to 2027-03-01/);
  });

  it("follow a plain repository's schema when it moves", async () => {
    const repo = new Repo({ "apx.yaml": apx, "openapi.yaml": original });
    repo.tag("v1.0.0").commit({ "openapi.yaml": null, "spec/openapi.yaml": extended });
    const built = await site(repo.tag("v1.1.0"));
    expect(built.skipped).toEqual([]);
    expect(built.page("openapi/apis/v1").text("v1.1.0")).toContain("GET /refunds");
  });

  it("are called unknown where a release cannot be read, and the others are still listed", async () => {
    const repo = new Repo({ [invoicesFile]: spec({ schema: '{ $ref: "gone.yaml" }' }) });
    repo.tag(`${invoicesId}/v1.0.0`).commit({ [invoicesFile]: original });
    repo.tag(`${invoicesId}/v1.0.1`).commit({ [invoicesFile]: extended });
    const built = await site(repo.tag(`${invoicesId}/v1.1.0`));
    expect(built.skipped).toEqual([
      { id: invoicesId, version: "v1.0.1", reason: expect.stringContaining("gone.yaml") },
    ]);
    expect(built.page(invoicesId).text("v1.0.1")).toContain("Its changes are not known");
    expect(built.page(invoicesId).text("v1.1.0")).toContain("1 safe");
  });

  it("stop at the depth that was asked for", async () => {
    const page = (await site(releasedRepo(), { history: 2 })).page(invoicesId);
    expect(page.text("v1.1.0")).toContain("1 safe");
    expect(page.text("v1.0.0")).toContain("not compared");
  });

  it("come from the cache, which keeps no failure and survives damage", async () => {
    const repo = protoRepo();
    const cache = new Folder();
    const request = { cache: cache.path("comparisons") };
    const noBuf = { findBuf: () => Promise.reject(new StewardError("There is no buf.")) };
    expect((await site(repo, request, noBuf)).skipped).toHaveLength(1);
    expect((await site(repo, request)).page(ledger).text("v1.1.0")).toMatch(/1 safe.*memo/);
    expect(await site(repo, request, noBuf)).toMatchObject({ skipped: [], written: 0 });
    cache.write({ comparisons: "0\n[" });
    expect((await site(repo, request, noBuf)).skipped).toHaveLength(1);
  });

  it("are all there in a shallow clone", async () => {
    const clone = new Folder();
    releasedRepo().git("clone", "--quiet", "--no-local", "--depth=1", "--no-tags", ".", clone.dir);
    expect(await site(clone)).toMatchObject({ apis: 2, releases: 5, skipped: [] });
  });
});

describe("contracts", () => {
  it("are as each tag has them, and not as the work tree does", async () => {
    const repo = releasedRepo();
    repo.commit({ [invoicesFile]: spec({ paths: ["unreleased"] }) });
    const built = await site(repo);
    const [beta, first] = built
      .index()
      .map(({ contract }: any) => built.read(`${contracts}/${contract.$ref}`));
    expect([beta, first]).toEqual([original, broken]);
    expect(built.page(invoicesId).text()).toContain("operationId: list-refunds");
    expect(built.page(invoicesId).text()).not.toContain("list-unreleased");
  });

  it("bring the files that they reach, and add no API to the repository", async () => {
    const repo = protoRepo();
    const { contract } = (await site(repo, { history: 0 })).index().at(-1);
    const folder = `third_party/${ledger}/v1.1.0`;
    expect(contract).toEqual({
      $ref: `${folder}/${ledger}/ledger.proto`,
      files: [`${ledger}/ledger.proto`, "common/money.proto", "buf.yaml"].map((file) => `${folder}/${file}`),
    });
    expect((await check(repo, { command: "lint" })).apis.map(({ id }) => id)).toEqual(["common", ledger]);
  });

  it("never publish a file as a page, nor a file of data", async () => {
    const data = "parquet/billing/rows/v1";
    const repo = new Repo({
      [invoicesFile]: spec({ schema: '{ $ref: "body.html" }' }),
      [`${invoicesId}/body.html`]: '{ "description": "<script>alert(1)</script>" }',
      [`${data}/rows.parquet`]: "PAR1 a customer's rows PAR1",
    });
    const built = await site(repo.tag(`${invoicesId}/v1.0.0`).tag(`${data}/v1.0.0`));
    const names = built
      .list()
      .flatMap((file) => (file.includes("third_party") ? file.split("/").slice(-1) : []));
    expect(names.sort()).toEqual(["invoices.yaml", expect.stringMatching(/body-html-\w+\.txt$/)]);
    expect(built.page(data).text()).toContain("holds data, and is not published");
  });

  it("are cut on the page when long, and whole in their file", async () => {
    const long = `${original}${"# filler\n".repeat(20_000)}# the end\n`;
    const built = await site(new Repo({ "apx.yaml": apx, [invoicesFile]: long }).tag(`${invoicesId}/v1.0.0`));
    expect(built.page(invoicesId).text()).toMatch(/createInvoice.*…Open the whole file/);
    expect(built.read(`${contracts}/${built.index()[0].contract.$ref}`)).toBe(long);
  });

  it("are shown from UTF-16, and only linked where the code page would be a guess", async () => {
    const text = spec({ description: "Счета и платежи" });
    const cyrillic = [...text]
      .map((letter) => letter.charCodeAt(0))
      .map((code) => (code > 127 ? code - 848 : code));
    const repo = new Repo({
      [invoicesFile]: Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
      [`${successorId}/invoices.yaml`]: Buffer.from(cyrillic),
    });
    const built = await site(repo.tag(`${invoicesId}/v1.0.0`).tag(`${successorId}/v2.0.0`));
    expect(built.page(invoicesId).text("card file")).toContain("description: Счета и платежи servers:");
    expect(built.page(successorId).text("card file")).toMatch(/\d+ B Open the whole file$/);
  });

  it("are left to the repository that holds them", async () => {
    const source = releasedRepo();
    const repo = new Repo({ "apx.yaml": `${apx}api_sources:\n  - repo: ${JSON.stringify(source.dir)}\n` });
    const built = await site(repo);
    expect(built).toMatchObject({ releases: 5, skipped: [] });
    expect(built.page(invoicesId).text("v1.1.0")).toContain("in another repository");
  });
});
