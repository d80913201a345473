import fs from "node:fs";
import path from "node:path";
import { parse } from "parse5";
import { buildSite, type SiteRequest } from "../../../src/catalog/site/build.ts";
import type { Host } from "../../../src/workspace/host.ts";
import { Folder, Repo } from "../../support/repo.ts";
import { testHost } from "../../support/run.ts";
import { broken, invoicesFile, invoicesId, original, spec } from "../../support/specs.ts";

export const successorId = "openapi/billing/invoices/v2";
export const apx = "version: 1\norg: acme\nrepo: apis\n";
export const markupText = `<img src=x onerror="alert(1)"></li></main><script>alert(1)</script> &amp; [a](javascript:alert(1))`;

/** v1 has a break in its beta and an addition, and ends on 2027-03-01. v2 is stable. */
export function releasedRepo() {
  const repo = new Repo({ "apx.yaml": apx, [invoicesFile]: original });
  repo.tag(`${invoicesId}/v1.0.0-beta.1`, "Release").commit({ [invoicesFile]: broken });
  repo.tag(`${invoicesId}/v1.0.0`, "Release\n\nTags: public").commit({
    [invoicesFile]: spec({ required: ["currency"], paths: ["refunds"] }),
    [`${successorId}/invoices.yaml`]: spec({ description: "Bills in any currency." }),
  });
  return repo
    .tag("openapi/billing/invoices/v1.1.0")
    .tag(`${successorId}/v2.0.0`, "Release")
    .tag(`${invoicesId}/v1.1.1`, "Release\n\nLifecycle: deprecated\nSunset: 2027-03-01");
}

/** A folder with only a catalog in it. */
export function catalogOf(modules: object[], home: object = {}) {
  return new Folder({ "catalog/catalog.yaml": { version: 1, org: "acme", repo: "apis", ...home, modules } });
}

export async function site(place: Folder, request: Partial<SiteRequest> = {}, host: Partial<Host> = {}) {
  const outcome = await buildSite({ cwd: place.dir, output: "_site", ...request }, testHost(host));
  const read = (file: string) => fs.readFileSync(path.join(outcome.output, file), "utf8");
  return {
    ...outcome,
    read,
    page: (id: string) => new Page(read(`apis/${id}/index.html`)),
    index: () => JSON.parse(read(".well-known/api-repository/index.json")).apis,
    list: () => read(".api-steward-site").split("\n").slice(1, -1),
  };
}

/** What a browser would make of some HTML. */
export class Page {
  readonly nodes: any[];

  constructor(html: string) {
    const below = (node: any): any[] => [node, ...(node.childNodes ?? []).flatMap(below)];
    this.nodes = below(parse(html));
  }

  attributes(...names: string[]): string[] {
    const attributes = this.nodes.flatMap((node) => node.attrs ?? []);
    return attributes.filter(({ name }) => names.includes(name)).map(({ value }) => value);
  }

  /** The text of the first element that has an attribute of this value. */
  text(value = "main"): string {
    const textOf = (node: any): string => node.value ?? (node.childNodes ?? []).map(textOf).join("");
    const node = this.nodes.find(({ attrs }) => attrs?.some((attribute: any) => attribute.value === value));
    return textOf(node).replace(/\s+/g, " ").trim();
  }
}
