import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { Folder, testEnv } from "./support/repo.ts";

test("the demo plays its story", () => {
  const scratch = new Folder();
  const output = execFileSync(process.execPath, ["scripts/demo.js"], {
    env: { ...testEnv, TMPDIR: scratch.dir },
    encoding: "utf8",
  });
  expect(output).toContain("every client already sends it");
  expect(output).toMatch(/v1\.3\.0[^]*v1\.1\.0/);
  expect(output).toMatch(/id: proto\/payments\/ledger\/v1[^]*latest_stable: v1\.1\.1/);
  expect(output).toContain("Tagged openapi/billing/invoices/v1/v1.3.0");
  expect(output).toMatch(/v1\.1\.1 .* deprecated .*sunset 2099-06-30/);
  expect(output).toMatch(/## Upgrade proto\/payments\/ledger\/v1 to v2 by[^]*- \[ \] `pay\.go:6`.*AccountId/);
  expect(output).toContain("+require github.com/acme/apis/proto/payments/ledger/v2 v2.0.0");
});
