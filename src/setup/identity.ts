import path from "node:path";
import type * as z from "zod";
import { StewardError } from "../model/errors.ts";
import { importRootField, nameField } from "../workspace/config/apx-fields.ts";
import { remoteRepository } from "../workspace/remote.ts";
import type { Site } from "./site.ts";

export interface Identity {
  org: string;
  repo: string;
  importRoot?: string;
  siteUrl?: string;
  /** Where that is not github.com, which `org` and `repo` alone stand for. */
  server?: string;
}

/** What an app's canonical repository is taken to be called. */
export const usualCanonicalRepo = "apis";

/** What `init` writes where nothing names the organisation. */
export const placeholderOrg = "your-org-name";

/** From the flags, else from the git remote. Only the organisation can stay unknown. */
export async function findIdentity(
  site: Site,
  flags: Partial<Identity>,
  defaultRepo?: string,
): Promise<Partial<Identity> & { repo: string }> {
  const remote = await remoteRepository(site.workspace.git);
  const folderName = path.basename(site.workspace.root).replace(/[^\w.-]+/g, "-");
  const [server] = remote?.address?.split("/") ?? [];
  return {
    server: server && !/(^|\.)github\.com$/i.test(server) ? server : undefined,
    org: checked("--org", flags.org, gitHubName) ?? remote?.org,
    repo: checked("--repo", flags.repo, gitHubName) ?? defaultRepo ?? remote?.repo ?? (folderName || "apis"),
    importRoot: checked(
      "--import-root",
      flags.importRoot,
      importRootField.regex(/^[\w./~-]*$/, "must hold only letters, digits and ./_~-"),
    ),
    siteUrl: checked("--site-url", flags.siteUrl, nameField),
  };
}

const gitHubName = nameField.regex(/^[\w.-]+$/, "must be one name as GitHub spells it, such as acme-corp");

function checked(flag: string, value: string | undefined, field: z.ZodType<string>): string | undefined {
  const [issue] = field.optional().safeParse(value).error?.issues ?? [];
  if (issue) throw new StewardError(`${flag} ${issue.message}.`);
  return value;
}
