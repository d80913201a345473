import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { Folder } from "../../support/repo.ts";
import { cli } from "../../support/run.ts";
import { invoicesId } from "../../support/specs.ts";
import { catalogOf, releasedRepo, site, successorId } from "./support.ts";

describe("the output folder", () => {
  it("gets no write on a later day, and loses only our own stale files", async () => {
    const folder = catalogOf([{ id: invoicesId, sunset_date: "2027-03-01" }, { id: successorId }]);
    await site(folder);
    expect(await site(folder, {}, { today: "2027-02-20" })).toMatchObject({ written: 0, removed: 0 });
    folder.write({ "_site/notes.txt": "mine", "catalog/catalog.yaml": { modules: [{ id: invoicesId }] } });
    expect(await site(folder)).toMatchObject({ removed: 2 });
    expect(fs.readdirSync(folder.path("_site/apis/openapi/billing/invoices"))).toEqual(["v1"]);
    expect(fs.readFileSync(folder.path("_site/notes.txt"), "utf8")).toBe("mine");
  });

  it("is refused where it holds someone's files", async () => {
    const folder = catalogOf([]).write({ "docs/index.html": "mine" });
    await expect(site(folder, { output: "docs" })).rejects.toThrow("did not write, so it is left alone");
    expect(fs.readdirSync(folder.path("docs"))).toEqual(["index.html"]);
  });

  it("may be a Pages branch, whose CNAME stays", async () => {
    const folder = catalogOf([]).write({ "_site/CNAME": "old.acme.test" });
    expect((await site(folder, { siteUrl: "new.acme.test" })).read("CNAME")).toBe("old.acme.test");
  });

  it("is never left through a symlink or its own list", async () => {
    const outside = new Folder({ "site.css": "mine" });
    const folder = catalogOf([]).write({ "precious.txt": "mine" });
    await site(folder);
    fs.appendFileSync(folder.path("_site/.api-steward-site"), "../precious.txt\n");
    await site(folder);
    expect(fs.existsSync(folder.path("precious.txt"))).toBe(true);
    folder.write({ "_site/assets": null });
    fs.symlinkSync(outside.dir, folder.path("_site/assets"));
    await expect(site(folder)).rejects.toThrow("The site needs this name");
    expect(fs.readFileSync(outside.path("site.css"), "utf8")).toBe("mine");
  });

  it("keeps the last site where the catalog is broken", async () => {
    const folder = catalogOf([{ id: invoicesId }]);
    const { page } = await site(folder);
    folder.write({ "catalog/catalog.yaml": `modules:\n  - id: ${invoicesId}\n    lifecycle: stabel\n` });
    await expect(site(folder)).rejects.toThrow(/catalog.yaml:3: `lifecycle`/);
    expect(page(invoicesId).text()).toContain(invoicesId);
  });
});

describe("catalog site", () => {
  it("says what it wrote", async () => {
    const repo = releasedRepo();
    const first = await cli(repo, ["catalog", "site"]);
    expect(first).toMatchObject({ code: 0, stderr: "" });
    expect(first.stdout).toBe(
      "The site is at _site/index.html: 2 APIs, 5 releases; 16 of 16 files written.\n",
    );
    const again = await cli(new Folder(), [
      "catalog",
      "site",
      "--dir",
      repo.dir,
      "-o",
      repo.path("_site"),
      "--json",
    ]);
    expect(again.json()).toMatchObject({ ok: true, apis: 2, written: 0, skipped: [], warnings: [] });
  });

  it.each([
    [[], "--catalog"],
    [["--history", "few"], "whole number"],
    [["--dir", "missing"], "does not exist"],
  ])("fails with %j where there is nothing to show", async (args, message) => {
    const folder = new Folder();
    const result = await cli(folder, ["catalog", "site", "--json", ...args]);
    expect([result.code, result.json().error.message]).toEqual([2, expect.stringContaining(message)]);
    expect(result.stdout).not.toContain("bug");
    expect(fs.readdirSync(folder.dir)).toEqual([]);
  });
});
