import type { Command } from "commander";
import { addSite } from "./catalog-site.ts";

export function addCatalog(program: Command): void {
  const catalog = program.command("catalog").description("make and publish the catalog of released APIs");
  addGenerate(catalog);
  addSite(catalog);
  addPublish(catalog);
}

function addGenerate(catalog: Command): void {
  catalog
    .command("generate")
    .description("write the catalog from the release tags")
    .option("-o, --output <file>", "where to write it (default: catalog/catalog.yaml)")
    .option("--org <name>", "the GitHub organisation (default: apx.yaml's, the catalog's, the git remote's)")
    .option("--repo <name>", "the repository's name (default: found as --org is)")
    .option("--dir <folder>", "a folder of the repository to read (default: the working directory)")
    .option("--check", "write nothing, and exit 1 where the file is out of date")
    .option("--prune", "drop the entries whose tags were deleted")
    .action(async (_, command: Command) =>
      (await import("../catalog-generate.ts")).generate(command.optsWithGlobals()),
    );
}

function addPublish(catalog: Command): void {
  catalog
    .command("publish")
    .description("push the catalog to a registry, as an OCI artifact")
    .option("--catalog <file>", "the file to push (default: catalog/catalog.yaml)")
    .option("--image <name>", "where to push it (default: ghcr.io/<org>/<repo>-catalog:latest)")
    .option("--dry-run", "check the file and print the image's name, and push nothing")
    .action(async (_, command: Command) =>
      (await import("../catalog-publish.ts")).publish(command.optsWithGlobals()),
    );
}
