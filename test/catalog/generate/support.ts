import { planCatalogFile } from "../../../src/catalog/file.ts";
import { generateCatalog, type GenerateRequest } from "../../../src/catalog/generate.ts";
import { type Files, type Folder, Repo, testEnv } from "../../support/repo.ts";
import { testHost } from "../../support/run.ts";
import { invoicesFile, invoicesId, original } from "../../support/specs.ts";

export const catalogFile = "catalog/catalog.yaml";
export const apxYaml = "version: 1\norg: acme\nrepo: apis\n";

/** Generates and writes the catalog, as the command does. */
export async function generate(place: Folder, request: Partial<GenerateRequest> = {}, env = {}) {
  const generated = await generateCatalog(
    { cwd: place.dir, ...request },
    testHost({ env: { ...testEnv, ...env } }),
  );
  const plan = await planCatalogFile(generated);
  if (plan.changed) place.write({ [plan.file]: plan.text });
  const { catalog } = generated;
  const entries = Object.fromEntries(catalog.modules.map((entry) => [entry.id, entry]));
  return { ...plan, catalog, entries, ids: Object.keys(entries), invoices: entries[invoicesId]! };
}

export function tagged(files: Files, ...tags: string[]) {
  const repo = new Repo(files);
  for (const tag of tags) repo.tag(tag);
  return repo;
}

export function invoicesRepo(files: Files = {}) {
  return tagged({ [invoicesFile]: original, ...files }, `${invoicesId}/v1.0.0`);
}

export function cloneOf(origin: Repo, ...flags: string[]) {
  const clone = new Repo();
  clone.write({ ".git": null }).git("clone", "--quiet", ...flags, `file://${origin.dir}`, ".");
  return clone;
}
