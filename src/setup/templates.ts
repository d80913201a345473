import { stringify } from "yaml";
import { apxVersion } from "../workspace/config/apx-schema.ts";
import type { Identity } from "./identity.ts";

/** Only what APX accepts too. With no `roots`, APIs are looked for everywhere. */
export function apxYaml(
  { org, repo, importRoot, siteUrl, server }: Identity,
  roots?: readonly string[],
): string {
  const policy = {
    avro: { compatibility: "BACKWARD" },
    jsonschema: { breaking_mode: "strict" },
    parquet: { allow_additive_nullable_only: true },
  };
  const sections = [
    { version: apxVersion, org, repo, import_root: importRoot, site_url: siteUrl },
    ...(server ? [{ source: { repo: `${server}/${org}/${repo}` } }] : []),
    ...(roots ? [{ module_roots: roots }] : []),
    { policy },
  ];
  // APX reads YAML 1.1, in which an organisation called `no` is false.
  const body = sections
    .map((section) => stringify(section, { version: "1.1", directives: false }))
    .join("\n");
  return `# Read by api-steward and APX. After an edit, run: api-steward config validate\n${body}\n${release}`;
}

const release = `release:
  # Only CI may tag a release. With false, \`api-steward release prepare\` may on any machine.
  ci_only: true
`;

export const settingsYaml = `# The settings of api-steward that apx.yaml has no place for. All are optional.
fail-on: breaking # or dangerous, or never

# Files that are no APIs:
# ignore: ["drafts/**"]

# Facts about an API:
# apis:
#   - path: spec/openapi.yaml
#     lifecycle: beta
`;

export const bufYaml = `version: v2
modules:
  - path: proto
lint:
  use:
    - STANDARD
breaking:
  use:
    - FILE
`;

/** All comments, since GitHub reports a team that does not exist as an error. */
export function codeowners({ org }: Identity): string {
  return `# Who reviews changes to which APIs. Name teams that exist, and remove the # before them.
# *                  @${org}/api-owners
# /proto/payments/   @${org}/payments
`;
}

export function readme({ org, repo }: Identity): string {
  return `# ${org}/${repo}

The API schemas of ${org}. Each API lies in \`<format>/<domain>/<name>/<line>\`, such as
\`proto/payments/ledger/v1\`, and that path is its id. A change that would break a stable line starts a new one.

\`\`\`sh
api-steward lint    # what is invalid or ill-styled
api-steward check   # whether this branch keeps each API's promise
\`\`\`
`;
}

export const gitignore = "# Generated code\n/internal/gen/\n";
