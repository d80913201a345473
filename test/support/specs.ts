interface Shape {
  title?: string;
  paths?: string[];
  required?: string[];
  description?: string;
  /** Replaces the request body's schema. */
  schema?: string;
}

/** A small OpenAPI spec that the default lint passes. `POST /invoices` takes a body. */
export function spec({
  title = "Invoices",
  paths = [],
  required = [],
  description = "Bills.",
  schema,
}: Shape = {}) {
  const body = `{ type: object, ${required.length ? `required: [${required}], ` : ""}properties: { amount: { type: integer }, currency: { type: string } } }`;
  return `openapi: 3.0.3
info:
  title: ${title}
  version: 0.1.0
  description: ${description}
servers:
  - url: https://billing.test
security: []
paths:
  /invoices:
    post:
      operationId: createInvoice
      summary: Create an invoice
      requestBody:
        content:
          application/json:
            schema: ${schema ?? body}
      responses:
        "201": { description: Created }
        "400": { description: Refused }
${paths
  .map(
    (name) => `  /${name}:
    get:
      operationId: list-${name}
      summary: List ${name}
      responses:
        "200": { description: Found }
        "400": { description: Refused }
`,
  )
  .join("")}`;
}

export const original = spec();
export const broken = spec({ required: ["currency"] });
export const extended = spec({ paths: ["refunds"] });
export const reworded = spec({ description: "Invoices and bills." });

export const settingsFile = ".github/api-steward.yml";
export const invoicesId = "openapi/billing/invoices/v1";
export const invoicesFile = `${invoicesId}/invoices.yaml`;
