import { expect } from "vitest";
import type { GitHub } from "../support/github/server.ts";
import { cli } from "../support/run.ts";
import { permissions } from "./support.ts";

export const ledger = "proto/payments/ledger";

const schema = (line: string, fields: string) => ({
  [`${ledger}/${line}/ledger.proto`]: `syntax = "proto3";

package payments.ledger.${line};

option go_package = "github.com/acme/apis/${ledger}/${line}";

message Entry {
  string id = 1;${fields}
}
`,
});

/** A producer's part, by the built command: release v1 and v2, deprecate v1, and commit the catalog. */
export async function deprecateLedger(github: GitHub) {
  const producer = github.createRepo({
    "apx.yaml": "version: 1\norg: acme\nrepo: apis\nimport_root: github.com/acme/apis\n",
    ...schema("v1", "\n  string legacy_code = 2;"),
    ...schema("v2", ""),
  });
  const env = { GITHUB_SERVER_URL: github.url, GITHUB_TOKEN: github.issueToken(permissions), CI: "true" };
  for (const command of [
    "release prepare",
    `release promote ${ledger}/v1 --to deprecated --sunset 2099-06-30`,
    "catalog generate",
  ]) {
    const { code, stdout, stderr } = await cli(producer, command.split(" "), env);
    expect(code, stdout + stderr).toBe(0);
  }
  producer.commit({}, "Update the catalog");
  return producer;
}
