import { describe, expect, it } from "vitest";
import { parseCatalog } from "../../../src/catalog/parse.ts";
import { markup } from "../../../src/catalog/site/html.ts";
import { highlight } from "../../../src/catalog/site/pages/highlight.ts";
import { Repo } from "../../support/repo.ts";
import { invoicesFile, invoicesId, original } from "../../support/specs.ts";
import { apx, catalogOf, markupText, Page, releasedRepo, site, successorId } from "./support.ts";

const stable = { id: invoicesId, version: "v1.2.3", lifecycle: "stable" };

describe("an API's page", () => {
  it("gives the promise, the ending and how to install it", async () => {
    const built = await site(releasedRepo());
    expect(built.page(invoicesId).text()).toContain(
      `is deprecated. Its sunset date is 2027-03-01. Move to ${successorId}.`,
    );
    const text = built.page(successorId).text();
    for (const expected of [
      "Backward compatible for the life of this line. Breaking changes are blocked.",
      `api-steward add ${successorId}@v2.0.0 --catalog https://acme.github.io/apis/catalog.yaml`,
      "go get github.com/acme/apis/openapi/billing/invoices/v2@v2.0.0",
      "only by a tag named openapi/billing/invoices/v2.0.0",
      "npm install @acme/billing-invoices-v2-proto@2.0.0",
      "pip install acme-billing-invoices-v2==2.0.0",
      'implementation("com.acme.apis:billing-invoices-v2-proto:2.0.0")',
    ]) {
      expect(text).toContain(expected);
    }
  });

  it("offers only the languages that apx.yaml enables", async () => {
    const targets = "language_targets:\n  java: { enabled: true }\n  go: { enabled: false }\n";
    const built = await site(catalogOf([stable]).write({ "apx.yaml": apx + targets }));
    expect(built.page(invoicesId).attributes("for")).toEqual([
      "install-CLI",
      "install-Maven",
      "install-Gradle",
    ]);
    expect(Object.keys(built.index()[0].artifacts)).toEqual(["maven"]);
  });

  it("has no link that leads nowhere", async () => {
    const built = await site(releasedRepo());
    const files = built.list();
    const targets = files
      .filter((file) => file.endsWith(".html"))
      .flatMap((file) =>
        new Page(built.read(file))
          .attributes("href", "src")
          .map((link) => new URL(link, `http://site.test/sub/${file}`)),
      );
    const local = targets.filter(({ host }) => host !== "github.com").map(({ pathname }) => pathname);
    expect(local.length).toBeGreaterThan(40);
    expect(local.filter((path) => !files.includes(path.replace("/sub/", "")))).toEqual([]);
  });
});

describe("users' text", () => {
  it("adds no element, path or command", async () => {
    const fields = [
      "description",
      "domain",
      "format",
      "version",
      "successor",
      "path",
      "managed_repo",
      "origin",
    ];
    const entryOf = (id: string, text: string) => ({
      ...Object.fromEntries(fields.map((field) => [field, text])),
      ...{ id, tags: [text], owners: [text], resource_types: [text] },
    });
    const tagsOf = (html: string) => new Page(html).nodes.flatMap(({ tagName }) => tagName ?? []);
    const [odd, plain] = await Promise.all(
      [markupText, "a b"].map((text) =>
        site(catalogOf([entryOf(invoicesId, text), entryOf(`../../${text}`, text)])),
      ),
    );
    expect(odd!.list().filter((file) => !/^[\w./-]+$/.test(file) || file.includes(".."))).toEqual([]);
    for (const [index, file] of odd!.list().entries()) {
      if (/\.(html|svg)$/.test(file))
        expect(tagsOf(odd!.read(file))).toEqual(tagsOf(plain!.read(plain!.list()[index]!)));
    }
    expect(odd!.page(invoicesId).text("lead")).toBe(markupText);
    expect(odd!.page(invoicesId).text()).not.toContain("Install");
  });

  it.each(["a.yaml", "a.json", "a.proto"])("is the same once coloured as %s", (file) => {
    const text = `key: "a \\" # b" # ${markupText}\n{"k": "v", "open: <b>\nmessage A { // c\n`;
    const html = markup`<pre id="main">${highlight(file, text)}</pre>`.text;
    expect(html).toContain('<span class="key">');
    expect(new Page(html).text()).toBe(text.replace(/\s+/g, " ").trim());
  });
});

describe("the files for programs", () => {
  it("hold the catalog, made anew from the tags, and a badge for each API", async () => {
    const repo = releasedRepo();
    repo.commit({ "openapi/billing/drafts/v1/drafts.yaml": original });
    const built = await site(repo);
    const { modules } = await parseCatalog("catalog.yaml", built.read("catalog.yaml"));
    expect(modules.map(({ version }) => version)).toEqual(["v1.1.1", "v2.0.0"]);
    expect(built.warnings).toEqual([expect.stringContaining("openapi/billing/drafts/v1")]);
    expect(built.read(`badges/${invoicesId}.svg`)).toContain(">deprecated, ends 2027-03-01<");
    expect(built.read(`badges/${successorId}.svg`)).toMatch(/>v2\.0\.0<[^]*>stable</);
  });

  it("use the API Repository's words, in which EOL comes before Deprecated", async () => {
    const repo = releasedRepo();
    const index = (await site(repo, {}, { today: "2027-03-01" })).index();
    expect(index.map(({ cycle }: any) => cycle)).toEqual(["EOL", "EOL", "EOL", "EOL", "Release"]);
    expect(index[1]).toMatchObject({
      urn: "com.acme.apis:openapi:billing-invoices:1.0.0",
      deprecationNotice: {
        eliminationDate: "2027-03-01",
        successor: { urn: "com.acme.apis:openapi:billing-invoices:2.0.0" },
      },
      artifacts: {
        maven: [
          {
            dependency: {
              groupId: "com.acme.apis",
              artifactId: "billing-invoices-v1-proto",
              version: "1.0.0",
            },
          },
        ],
        npm: [{ dependency: { groupId: "acme", artifactId: "billing-invoices-v1-proto", version: "1.0.0" } }],
      },
    });
    expect(index[4].deprecationNotice).toBeUndefined();
    expect((await site(repo, {}, { today: "2027-03-02" })).index()[0].cycle).toBe("Deprecated");
  });

  it("give a prerelease of a stable line its own cycle", async () => {
    const repo = new Repo({ "apx.yaml": apx, [invoicesFile]: original });
    for (const version of ["v1.0.0-alpha.1", "v1.0.0", "v1.1.0-rc.1"]) repo.tag(`${invoicesId}/${version}`);
    expect((await site(repo)).index().map(({ cycle }: any) => cycle)).toEqual(["Draft", "Release", "RC"]);
  });

  it("say why the index is empty where no organisation is known", async () => {
    const built = await site(catalogOf([stable], { org: "" }));
    expect(built.index()).toEqual([]);
    expect(built.warnings).toEqual([expect.stringContaining("--org")]);
  });
});

describe("the site's address", () => {
  it.each([
    ["apis.acme.test", "https://apis.acme.test/", "apis.acme.test\n"],
    ["https://acme.test/teams/apis", "https://acme.test/teams/apis/", undefined],
    ["acme.github.io", "https://acme.github.io/", undefined],
  ])("%s", async (stated, url, cname) => {
    const built = await site(catalogOf([stable]).write({ "apx.yaml": `${apx}site_url: ${stated}\n` }));
    expect(built.page(invoicesId).text()).toContain(
      `(${url}badges/${invoicesId}.svg)](${url}apis/${invoicesId}/)`,
    );
    expect(built.list().includes("CNAME") ? built.read("CNAME") : undefined).toBe(cname);
  });

  it("must be a web address", async () => {
    const folder = catalogOf([stable]).write({ "apx.yaml": `${apx}site_url: "javascript:alert(1)"\n` });
    await expect(site(folder)).rejects.toThrow(/^apx.yaml:4: The site's address/);
  });
});
