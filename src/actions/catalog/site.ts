import { info, warning } from "@actions/core";
import { buildSite, type SiteRequest } from "../../catalog/site/build.ts";
import { firstOf, plural } from "../../model/words.ts";
import { printable } from "../../report/plain.ts";
import type { Draft, Step } from "./step.ts";

export type SiteInputs = Pick<SiteRequest, "output" | "history" | "cache">;

export async function writeSite(
  { request, host }: Step,
  { generated, plan }: Draft,
  inputs: SiteInputs,
): Promise<void> {
  const { output, apis, releases, skipped, warnings } = await buildSite(
    { cwd: request.cwd, ...inputs, generated },
    host,
  );
  for (const text of warnings) if (!plan.warnings.includes(text)) warning(text);
  if (skipped.length > 0) {
    const names = firstOf(skipped, 10, ({ id, version }) => `${id} ${version}`);
    warning(`The site does not list the changes of ${names}. Their pages say why.`);
  }
  info(printable(`The site is in ${output}: ${plural(apis, "API")}, ${plural(releases, "release")}.`));
}
