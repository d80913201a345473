import { stringify } from "yaml";
import type { Report } from "../../../src/model/report.ts";
import { GitHub } from "../../support/github/server.ts";
import type { Files } from "../../support/repo.ts";

export const invoices = "openapi/billing/invoices/v1";
export const orders = "openapi/shop/orders/v1";
export const label = "api-break-accepted";

/** An API with a GET for each name. Leaving a name out is a break, and adding one is an addition. */
export function api(id: string, ...names: string[]): Files {
  const operation = (name: string) => ({
    operationId: name,
    summary: `Reads ${name}`,
    responses: { 200: { description: "OK" } },
  });
  const paths = Object.fromEntries(names.map((name) => [`/${name}`, { get: operation(name) }]));
  return {
    [`${id}/openapi.yaml`]: stringify({ openapi: "3.0.3", info: { title: id, version: "1" }, paths }),
  };
}

/** A repository whose two APIs each have the operations a, b and c. */
export async function hostApis(files: Files = {}) {
  const github = await GitHub.start();
  const repo = github.createRepo({
    ...api(invoices, "a", "b", "c"),
    ...api(orders, "a", "b", "c"),
    ...files,
  });
  return { github, repo };
}

/** Each break as `invoices GET /a`, with `(accepted by x)` where it is. */
export function breaksOf({ report, log }: { report: Report; log: string }) {
  if (!report?.apis) throw new Error(`The step made no report:\n${log}`);
  return report.apis.flatMap(({ id, changes }) =>
    changes
      .filter(({ impact }) => impact === "breaking")
      .map(({ operations, accepted }) => {
        return `${id.split("/")[2]} ${operations.join()}${accepted ? ` (accepted by ${accepted.by})` : ""}`;
      }),
  );
}

export function ledger(...fields: string[]): Files {
  const body = fields.map((field, index) => `  string ${field} = ${index + 1};\n`).join("");
  const text = `syntax = "proto3";\n\npackage payments.ledger.v1;\n\nmessage Entry {\n${body}}\n`;
  return { "proto/payments/ledger/v1/ledger.proto": text };
}
