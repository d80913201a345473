import { type Command, InvalidArgumentError } from "commander";

export function addSite(catalog: Command): void {
  catalog
    .command("site")
    .description("write the catalog's static site, for GitHub Pages")
    .option("-o, --output <folder>", "where to write it", "_site")
    .option("--site-url <address>", "where it is published (default: site_url, else <org>.github.io/<repo>)")
    .option("--catalog <file>", "show this catalog file as it is (default: make it anew from the tags)")
    .option("--org <name>", "the GitHub organisation (default: as for `catalog generate`)")
    .option("--repo <name>", "the repository's name (default: as for `catalog generate`)")
    .option("--dir <folder>", "a folder of the repository to read (default: the working directory)")
    .option(
      "--history <count>",
      "list the changes of only so many releases an API (default: all)",
      wholeNumber,
    )
    .option("--cache <file>", "keep the comparisons of releases here, for the next run")
    .action(async (_, command: Command) =>
      (await import("../catalog-site.ts")).site(command.optsWithGlobals()),
    );
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number, such as 10.");
  return Number(text);
}
